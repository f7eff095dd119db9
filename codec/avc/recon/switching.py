"""P macroblocks of SP slices, and SI macroblocks (clause 8.6), whose prediction is quantised too.

They exist for 8-bit 4:2:0 only. `r.coefficients` holds the levels as they were parsed.
"""

from cython import address, cfunc, declare, exceptval, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.parameters import chroma_qp
from cython.cimports.codec.avc.recon.residual import add_values
from cython.cimports.codec.avc.recon.state import Reconstructor, View, load_sample
from cython.cimports.codec.avc.recon.transform import inverse_transform, transform_dc
from cython.cimports.libc.stdint import int32_t, int64_t

# LevelScale2 (equation 8-419), by QS % 6 and by how many of a position's coordinates are odd.
# fmt: off
QUANTISERS = declare(int32_t[18], [
    13107, 8066, 5243, 11916, 7490, 4660, 10082, 6554, 4194,
    9362, 5825, 3647, 8192, 5243, 3355, 7282, 4559, 2893,
])
# fmt: on
NORMS = declare(int32_t[3], [16, 20, 25])  # equation 8-417


@cfunc
@nogil
@exceptval(check=False)
def _transform_prediction(view: pointer[View], block: cint, out: pointer[int32_t]) -> void:
    """Equation 8-415."""
    for index in range(16):
        out[index] = load_sample(view, 4 * (block & 3) + (index & 3), (block & 12) + (index >> 2))
    for line in range(8):
        v, step = out + (4 * line if line < 4 else line - 4), 1 if line < 4 else 4
        a, b = v[0] + v[3 * step], v[step] + v[2 * step]
        c, d = v[step] - v[2 * step], v[0] - v[3 * step]
        v[0], v[step], v[2 * step], v[3 * step] = a + b, 2 * d + c, a - b, d - 2 * c


@cfunc
@nogil
@exceptval(check=False)
def _switching_qp(r: pointer[Reconstructor], component: cint) -> cint:
    if component == 0:
        return r.slice.header.QSY
    pps = address(r.slice.pps)
    offset = pps.chroma_qp_index_offset if component == 1 else pps.second_chroma_qp_index_offset
    return chroma_qp(r.slice.header.QSY, offset, 8)


@cfunc
@nogil
@exceptval(check=False)
def _scale(r: pointer[Reconstructor], value: int64_t, qp: cint, place: cint) -> int64_t:
    return value * r.slice.level_scales[16 * (qp % 6) + place] << (qp // 6)


@cfunc
@nogil
@exceptval(check=False)
def _requantise(
    r: pointer[Reconstructor], component: cint, predicted: cint, level: cint, place: cint, dc: cint
) -> cint:
    """The level at QS of prediction and residual together. `dc` is 1 in a chroma DC block."""
    qs, odd = _switching_qp(r, component), (place & 1) + (place >> 2 & 1)
    value: int64_t = predicted
    if not (r.slice.header.sp_for_switch_flag or r.mb.type == MbType.SI):
        value += _scale(r, level * NORMS[odd], r.mb.qp[component], place) >> (10 - dc)
        level = 0
    shift = 15 + dc + qs // 6
    size: int64_t = (value if value > 0 else -value) * QUANTISERS[3 * (qs % 6) + odd]
    size = (size + (1 << (shift - 1))) >> shift
    return level + (size if value > 0 else -size)


def add_switching_block(r: pointer[Reconstructor], component: cint, block: cint) -> void:
    """Of chroma, the DC coefficient is already scaled."""
    view, values = r.block + component, r.coefficients[component] + 16 * block
    predicted = declare(int32_t[16])
    _transform_prediction(view, block, predicted)
    for place in range(1 if component else 0, 16):
        level = _requantise(r, component, predicted[place], values[place], place, 0)
        values[place] = (_scale(r, level, _switching_qp(r, component), place) + 8) >> 4
    inverse_transform(values, 4)
    for index in range(16):
        values[index] -= load_sample(
            view, 4 * (block & 3) + (index & 3), (block & 12) + (index >> 2)
        )
    add_values(r, component, block, values, 4)


def add_switching_chroma(r: pointer[Reconstructor], component: cint) -> void:
    values = r.coefficients[component]
    predicted, dc = declare(int32_t[16]), declare(int32_t[8])
    blocks = declare(int32_t[4], [0, 1, 4, 5])
    for block in blocks:
        _transform_prediction(r.block + component, block, predicted)
        dc[block] = predicted[0]
    transform_dc(dc, 2, 2)
    for block in blocks:
        dc[block] = _requantise(r, component, dc[block], values[16 * block], 0, 1)
    transform_dc(dc, 2, 2)
    for block in blocks:
        values[16 * block] = _scale(r, dc[block], _switching_qp(r, component), 0) >> 5
        add_switching_block(r, component, block)
