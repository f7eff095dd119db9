"""From a macroblock's levels to its transform coefficients (clauses 8.5.9 to 8.5.13.1)."""

from cython import NULL, bint, cast, cfunc, declare, exceptval, inline, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import is_intra, quadrant_of
from cython.cimports.codec.avc.parameters import FIRST_8X8_SCALE
from cython.cimports.codec.avc.recon.state import Reconstructor
from cython.cimports.codec.avc.recon.transform import transform_dc
from cython.cimports.codec.tables import Cu, Residual, ResidualKind
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.string import memset


def load_coefficients(r: pointer[Reconstructor], cu: pointer[Cu], as_levels: bint) -> void:
    """Fills `r.coefficients` and the masks. `as_levels` leaves out scaling and DC transforms."""
    for index in range(cu.first_residual, cu.first_residual + cu.residual_count):
        row = r.tables.residuals + index
        if row.kind == ResidualKind.RESIDUAL_DC:
            _load_dc(r, row, as_levels)
        else:
            _load_block(r, row, as_levels)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _level_scales(
    r: pointer[Reconstructor], component: cint, qp: cint, log2_size: cint
) -> pointer[int32_t]:
    """LevelScale4x4 or LevelScale8x8 of qP % 6, in raster order."""
    scales = cast(pointer[int32_t], r.slice.level_scales)
    inter: cint = not is_intra(r.mb)
    colour = component + r.colour_plane
    if log2_size == 3:
        return scales + FIRST_8X8_SCALE + 64 * (6 * (2 * colour + inter) + qp % 6)
    return scales + 16 * (6 * (colour + 3 * inter) + qp % 6)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load_block(r: pointer[Reconstructor], row: pointer[Residual], as_levels: bint) -> void:
    component: cint = row.component
    log2_size: cint = row.log2_size
    view = r.block + component
    block: cint = (row.y & (view.height - 1)) + ((row.x & (view.width - 1)) >> 2)
    out = r.coefficients[component] + (64 * quadrant_of(block) if log2_size == 3 else 16 * block)
    scales = _level_scales(r, component, row.qp, log2_size)
    gain: cint = row.qp // 6
    shift = 2 * log2_size
    places: cint = 0
    for index in range(row.first_coefficient, row.first_coefficient + row.coefficient_count):
        coefficient = r.tables.coefficients + index
        place: cint = (coefficient.y << log2_size) + coefficient.x
        value: int64_t = coefficient.level
        if not as_levels:
            value = ((value * scales[place] << gain) + (1 << (shift - 1))) >> shift
        out[place] = value
        places |= place
        if r.recorder != NULL:
            r.recorder.dequantised[index] = value
    r.coded[component] |= 1 << block
    r.has_ac[component] |= (places != 0) << block


@cfunc
@nogil
@exceptval(check=False)
def _load_dc(r: pointer[Reconstructor], row: pointer[Residual], as_levels: bint) -> void:
    """Clauses 8.5.10 and 8.5.11. The recorder gets each level scaled as if before the transform."""
    component: cint = row.component
    columns, rows = r.block[component].width >> 2, r.block[component].height >> 2
    qp: cint = row.qp + (3 if rows > columns else 0)
    scale: int64_t = cast(int64_t, _level_scales(r, component, qp, 2)[0]) << (qp // 6)
    rounding, shift = 32, 6
    if as_levels:
        scale, rounding, shift = 1, 0, 0
    elif rows == 2:
        rounding, shift = 0, 5
    values = declare(int32_t[16])
    memset(values, 0, sizeof(values))
    for index in range(row.first_coefficient, row.first_coefficient + row.coefficient_count):
        coefficient = r.tables.coefficients + index
        values[4 * coefficient.y + coefficient.x] = coefficient.level
        if r.recorder != NULL:
            r.recorder.dequantised[index] = (coefficient.level * scale + rounding) >> shift
    if not as_levels:
        transform_dc(values, columns, rows)
    for y in range(rows):
        for block in range(4 * y, 4 * y + columns):
            r.coefficients[component][16 * block] = (values[block] * scale + rounding) >> shift
            r.coded[component] |= (values[block] != 0) << block
