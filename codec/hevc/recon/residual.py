"""From coefficient levels to residual samples (clauses 8.6.2 and 8.6.3), and PCM samples."""

from cython import NULL, address, bint, cfunc, declare, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.hevc.recon.transform import inverse_transform
from cython.cimports.codec.planes import add_block, store_block
from cython.cimports.codec.tables import Coefficient, Residual, ResidualKind
from cython.cimports.libc.stdint import int16_t, int32_t, int64_t, uint16_t
from cython.cimports.libc.string import memset

LEVEL_SCALE = declare(int32_t[6], [40, 45, 51, 57, 64, 72])


def add_residual(r: pointer[Reconstructor], block: pointer[Residual], intra: bint) -> void:
    plane = address(r.planes[block.component])
    levels, count = r.tables.coefficients + block.first_coefficient, block.coefficient_count
    size, shift = 1 << block.log2_size, 20 - plane.bit_depth
    residual = declare(int16_t[32 * 32])
    scaled = declare(Coefficient[32 * 32])
    if block.kind == ResidualKind.RESIDUAL_BYPASS:
        memset(residual, 0, size * size * sizeof(int16_t))
        for index in range(count):
            residual[levels[index].y * size + levels[index].x] = min(levels[index].level, 32767)
    elif block.kind == ResidualKind.RESIDUAL_TRANSFORM_SKIP:
        _scale(r, block, intra, scaled)
        memset(residual, 0, size * size * sizeof(int16_t))
        for index in range(count):
            value = (scaled[index].level * 128 + (1 << (shift - 1))) >> shift
            residual[scaled[index].y * size + scaled[index].x] = value
    else:
        _scale(r, block, intra, scaled)
        is_dst: bint = block.kind == ResidualKind.RESIDUAL_DST
        inverse_transform(scaled, count, block.log2_size, is_dst, shift, residual)
    add_block(plane, block.x, block.y, size, residual)


@cfunc
@nogil
@exceptval(check=False)
def _scale(
    r: pointer[Reconstructor], block: pointer[Residual], intra: bint, out: pointer[Coefficient]
) -> void:
    levels = r.tables.coefficients + block.first_coefficient
    shift = r.planes[block.component].bit_depth + block.log2_size - 5
    scale: int64_t = LEVEL_SCALE[block.qp % 6] << (block.qp // 6)
    matrix = 32 * 32 * (6 * (block.log2_size - 2) + (0 if intra else 3) + block.component)
    for index in range(block.coefficient_count):
        coefficient = levels[index]
        factor: cint = 16
        if r.scaling_factors != NULL:
            factor = r.scaling_factors[matrix + 32 * coefficient.y + coefficient.x]
        value: int64_t = (scale * factor * coefficient.level + (1 << (shift - 1))) >> shift
        coefficient.level = min(max(value, -32768), 32767)
        out[index] = coefficient


def store_pcm(r: pointer[Reconstructor], block: pointer[Residual]) -> void:
    plane = address(r.planes[block.component])
    shift = plane.bit_depth - (r.sps.PcmBitDepthC if block.component else r.sps.PcmBitDepthY)
    samples = declare(uint16_t[32 * 32])
    for index in range(block.coefficient_count):
        samples[index] = r.tables.coefficients[block.first_coefficient + index].level << shift
    store_block(plane, block.x, block.y, 1 << block.log2_size, samples)
