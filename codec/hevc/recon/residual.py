"""From coefficient levels to residual samples (clause 8.6), and PCM samples."""

from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    nogil,
    pointer,
    sizeof,
    void,
)
from cython import int as cint
from cython.cimports.codec.arithmetic import larger
from cython.cimports.codec.hevc.parameters import log2_transform_range
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.hevc.recon.transform import inverse_transform
from cython.cimports.codec.planes import add_block, load_line, store_block
from cython.cimports.codec.tables import Coefficient, Rdpcm, Residual, ResidualKind
from cython.cimports.libc.stdint import int32_t, int64_t, uint16_t
from cython.cimports.libc.string import memset

LEVEL_SCALE = declare(int32_t[6], [40, 45, 51, 57, 64, 72])


def level_scale(qp: cint) -> cint:
    return LEVEL_SCALE[qp % 6] << (qp // 6)


def derive_residual(
    r: pointer[Reconstructor], block: pointer[Residual], intra: bint, out: pointer[int32_t]
) -> void:
    """Clause 8.6.2."""
    scaled = declare(Coefficient[32 * 32])
    values = r.tables.coefficients + block.first_coefficient
    bit_depth = r.planes[block.component].bit_depth
    log2_range = log2_transform_range(address(r.sps), block.component)
    if block.kind != ResidualKind.RESIDUAL_BYPASS:
        _scale(r, block, intra, log2_range, scaled)
        values = scaled
    if r.recorder != NULL:
        for index in range(block.coefficient_count):
            r.recorder.dequantised[block.first_coefficient + index] = values[index].level
    if block.kind == ResidualKind.RESIDUAL_BYPASS:
        _place_untransformed(block, values, 0, out)
    elif block.kind == ResidualKind.RESIDUAL_TRANSFORM_SKIP:
        _place_untransformed(block, values, log2_range - bit_depth - block.log2_size, out)
    else:
        inverse_transform(block, values, log2_range, log2_range + 5 - bit_depth, out)


@cfunc
@nogil
@exceptval(check=False)
def _scale(
    r: pointer[Reconstructor],
    block: pointer[Residual],
    intra: bint,
    log2_range: cint,
    out: pointer[Coefficient],
) -> void:
    """Clause 8.6.3."""
    levels = r.tables.coefficients + block.first_coefficient
    shift = r.planes[block.component].bit_depth + block.log2_size + 10 - log2_range
    scale: int64_t = level_scale(block.qp)
    limit: int64_t = 1 << log2_range
    matrix = 32 * 32 * (6 * (block.log2_size - 2) + (0 if intra else 3) + block.component)
    is_flat: bint = r.scaling_factors == NULL or (
        block.kind == ResidualKind.RESIDUAL_TRANSFORM_SKIP and block.log2_size > 2
    )
    for index in range(block.coefficient_count):
        coefficient = levels[index]
        factor: cint = 16
        if not is_flat:
            factor = r.scaling_factors[matrix + 32 * coefficient.y + coefficient.x]
        value: int64_t = (scale * factor * coefficient.level + (1 << (shift - 1))) >> shift
        coefficient.level = min(max(value, -limit), limit - 1)
        out[index] = coefficient


@cfunc
@nogil
@exceptval(check=False)
def _place_untransformed(
    block: pointer[Residual], values: pointer[Coefficient], shift: cint, out: pointer[int32_t]
) -> void:
    """`shift` is bdShift less tsShift, which is negative in large blocks of deep samples."""
    size: cint = 1 << block.log2_size
    last = size * size - 1
    memset(out, 0, size * size * sizeof(int32_t))
    factor, shift = 1 << larger(-shift, 0), larger(shift, 0)
    for index in range(block.coefficient_count):
        place = values[index].y * size + values[index].x
        value = (values[index].level * factor + (1 << shift >> 1)) >> shift
        out[last - place if block.rotated else place] = value
    if block.rdpcm == Rdpcm.RDPCM_VERTICAL:
        for place in range(size, size * size):
            out[place] += out[place - size]
    elif block.rdpcm == Rdpcm.RDPCM_HORIZONTAL:
        for place in range(size * size):
            if place & (size - 1):
                out[place] += out[place - 1]


def predict_across_components(
    r: pointer[Reconstructor],
    res_scale: cint,
    luma: pointer[int32_t],
    count: cint,
    chroma: pointer[int32_t],
) -> void:
    """Clause 8.6.6."""
    factor: int64_t = 1 << r.sps.BitDepthC
    for index in range(count):
        chroma[index] += cast(int32_t, res_scale * (luma[index] * factor >> r.sps.BitDepthY) >> 3)


def add_residual(
    r: pointer[Reconstructor],
    component: cint,
    x: cint,
    y: cint,
    size: cint,
    residual: pointer[int32_t],
) -> void:
    plane = address(r.planes[component])
    if r.recorder != NULL:
        line = declare(uint16_t[32])
        for row in range(size):
            load_line(plane, x, y + row, 1, size, line)
            first = (y + row) * plane.width + x
            for column in range(size):
                r.recorder.prediction[component][first + column] = line[column]
                r.recorder.residual[component][first + column] = residual[row * size + column]
    add_block(plane, x, y, size, residual)


def store_pcm(r: pointer[Reconstructor], block: pointer[Residual]) -> void:
    plane = address(r.planes[block.component])
    shift = plane.bit_depth - (r.sps.PcmBitDepthC if block.component else r.sps.PcmBitDepthY)
    samples = declare(uint16_t[32 * 32])
    for index in range(block.coefficient_count):
        samples[index] = r.tables.coefficients[block.first_coefficient + index].level << shift
    store_block(plane, block.x, block.y, 1 << block.log2_size, samples)
