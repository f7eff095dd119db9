"""The samples of palette CUs, and the adaptive colour transform."""

from cython import NULL, address, bint, declare, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, larger
from cython.cimports.codec.hevc.parameters import component_count, log2_transform_range
from cython.cimports.codec.hevc.recon.residual import level_scale
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.planes import store_block
from cython.cimports.codec.tables import Coefficient, Cu, ResidualKind
from cython.cimports.libc.stdint import int32_t, int64_t, uint16_t


def paint_palette(r: pointer[Reconstructor], cu: pointer[Cu]) -> void:
    """The CU's residuals are its palettes, its index map and its escapes, in this order."""
    samples = declare(uint16_t[32 * 32])
    components = component_count(address(r.sps))
    blocks = r.tables.residuals + cu.first_residual
    index_map = blocks + (components if cu.palette_size else 0)
    indices = r.tables.coefficients + index_map.first_coefficient
    has_escapes: bint = blocks[cu.residual_count - 1].kind == ResidualKind.RESIDUAL_ESCAPES
    for component in range(components):
        plane = address(r.planes[component])
        width, height = cu.size >> plane.shift_x, cu.size >> plane.shift_y
        entries: pointer[Coefficient] = NULL
        if cu.palette_size:
            entries = r.tables.coefficients + blocks[component].first_coefficient
        for y in range(height):
            for x in range(width):
                index = indices[(y << plane.shift_y) * cu.size + (x << plane.shift_x)].level
                samples[y * width + x] = entries[index].level if index < cu.palette_size else 0
        escapes = index_map + 1 + component
        for number in range(escapes.coefficient_count if has_escapes else 0):
            escape = r.tables.coefficients + escapes.first_coefficient + number
            value: int64_t = escape.level
            if not cu.bypass:
                value = min((value * level_scale(escapes.qp) + 32) >> 6, (1 << plane.bit_depth) - 1)
            samples[escape.y * width + escape.x] = value
            if r.recorder != NULL:
                r.recorder.dequantised[escapes.first_coefficient + number] = value
        for top in range(0, height // width):
            x, y = cu.x >> plane.shift_x, (cu.y >> plane.shift_y) + top * width
            store_block(plane, x, y, width, samples + top * width * width)


def invert_colour_transform(
    r: pointer[Reconstructor],
    lossless: bint,
    count: cint,
    y: pointer[int32_t],
    cg: pointer[int32_t],
    co: pointer[int32_t],
) -> void:
    """Clause 8.6.8, in place."""
    deepest = larger(r.sps.BitDepthY, r.sps.BitDepthC)
    luma_shift = 0 if lossless else deepest - r.sps.BitDepthY
    chroma_shift = 0 if lossless else deepest - r.sps.BitDepthC
    chroma_factor = 1 if lossless else 2 << chroma_shift
    luma_limit = 1 << log2_transform_range(address(r.sps), 0)
    chroma_limit = 1 << log2_transform_range(address(r.sps), 1)
    for index in range(count):
        luma = clip3(-luma_limit, luma_limit - 1, y[index]) * (1 << luma_shift)
        green = clip3(-chroma_limit, chroma_limit - 1, cg[index]) * chroma_factor
        orange = clip3(-chroma_limit, chroma_limit - 1, co[index]) * chroma_factor
        rest = luma - (green >> 1)
        blue = rest - (orange >> 1)
        y[index] = (rest + green + (1 << luma_shift >> 1)) >> luma_shift
        cg[index] = (blue + (1 << chroma_shift >> 1)) >> chroma_shift
        co[index] = (blue + orange + (1 << chroma_shift >> 1)) >> chroma_shift
