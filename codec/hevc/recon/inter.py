"""Inter sample prediction of one prediction unit (clause 8.5.3.3)."""

from cython import address, bint, cast, declare, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import cache_aligned
from cython.cimports.codec.hevc.parameters import Slice, component_count
from cython.cimports.codec.hevc.recon.interpolation import interpolate, interpolate_deep
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.hevc.recon.weighting import (
    Weighting,
    store_average,
    store_deep,
    store_weighted,
)
from cython.cimports.codec.planes import Area
from cython.cimports.codec.tables import InterBlock
from cython.cimports.libc.stdint import int16_t, int32_t


def predict_inter(
    r: pointer[Reconstructor], current: pointer[Slice], block: pointer[InterBlock]
) -> void:
    motion = address(block.motion)
    # The lists of the two predictions: the same one twice if only one is used.
    list_0: cint = motion.ref_idx[0] < 0
    list_1: cint = motion.ref_idx[1] >= 0
    entry_0 = address(current.lists[list_0][motion.ref_idx[list_0]])
    entry_1 = address(current.lists[list_1][motion.ref_idx[list_1]])
    mv_0, mv_1 = address(motion.mv[list_0][0]), address(motion.mv[list_1][0])
    twice: bint = entry_0.slot != entry_1.slot or mv_0[0] != mv_1[0] or mv_0[1] != mv_1[1]
    buffers = declare(int32_t[2 * 64 * 64 + 16])
    deep_first = cast(pointer[int32_t], cache_aligned(buffers))
    deep_second = deep_first + twice * 64 * 64
    first = cast(pointer[int16_t], deep_first)
    second = first + twice * 64 * 64

    area = declare(Area)
    weighting = declare(Weighting)
    for component in range(component_count(address(r.sps))):
        plane = address(r.planes[component])
        area.x, area.width = block.x >> plane.shift_x, block.w >> plane.shift_x
        area.y, area.height = block.y >> plane.shift_y, block.h >> plane.shift_y
        reference_0 = address(r.references[entry_0.slot][component])
        reference_1 = address(r.references[entry_1.slot][component])
        weighting.log2_denominator = current.log2_weight_denominator[component]
        weighting.weight[0] = entry_0.weight[component] if current.weighted else 1
        weighting.weight[1] = entry_1.weight[component] if current.weighted else 1
        weighting.offset[0] = entry_0.offset[component]
        weighting.offset[1] = entry_1.offset[component]
        if plane.bit_depth > 12:
            interpolate_deep(reference_0, component == 0, address(area), mv_0, deep_first)
            if twice:
                interpolate_deep(reference_1, component == 0, address(area), mv_1, deep_second)
            store_deep(plane, address(area), deep_first, deep_second, address(weighting))
            continue
        interpolate(reference_0, component == 0, address(area), mv_0, first)
        if twice:
            interpolate(reference_1, component == 0, address(area), mv_1, second)
        if current.weighted:
            store_weighted(plane, address(area), first, second, address(weighting))
        else:
            store_average(plane, address(area), first, second)
