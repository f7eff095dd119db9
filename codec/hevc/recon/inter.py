"""Inter sample prediction of one prediction unit (clause 8.5.3.3)."""

from cython import address, declare, pointer, void
from cython import int as cint
from cython.cimports.codec.hevc.parameters import Slice
from cython.cimports.codec.hevc.recon.interpolation import interpolate
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.hevc.recon.weighting import Weighting, store_average, store_weighted
from cython.cimports.codec.planes import Area
from cython.cimports.codec.tables import InterBlock
from cython.cimports.libc.stdint import int16_t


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
    buffers = declare(int16_t[2 * 64 * 64])
    first: pointer[int16_t] = buffers
    second = first
    if entry_0.slot != entry_1.slot or mv_0[0] != mv_1[0] or mv_0[1] != mv_1[1]:
        second = first + 64 * 64

    area = declare(Area)
    weighting = declare(Weighting)
    for component in range(3):
        plane = address(r.planes[component])
        area.x, area.width = block.x >> plane.shift_x, block.w >> plane.shift_x
        area.y, area.height = block.y >> plane.shift_y, block.h >> plane.shift_y
        reference = address(r.references[entry_0.slot][component])
        interpolate(reference, component == 0, address(area), mv_0, first)
        if second != first:
            reference = address(r.references[entry_1.slot][component])
            interpolate(reference, component == 0, address(area), mv_1, second)
        if current.weighted:
            weighting.log2_denominator = current.log2_weight_denominator[component]
            weighting.weight[0] = entry_0.weight[component]
            weighting.weight[1] = entry_1.weight[component]
            weighting.offset[0] = entry_0.offset[component]
            weighting.offset[1] = entry_1.offset[component]
            store_weighted(plane, address(area), first, second, address(weighting))
        else:
            store_average(plane, address(area), first, second)
