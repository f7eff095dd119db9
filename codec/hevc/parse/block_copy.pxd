# What intra block copy and adaptive vector resolution change in the derivation of motion.

from libc.stdint cimport int16_t

from codec.hevc.parse.state cimport Parser
from codec.tables cimport InterBlock, Motion

cdef inline bint has_screen_motion(const Parser* p) noexcept nogil:
    return p.pps.pps_curr_pic_ref_enabled_flag or p.slice.header.use_integer_mv_flag

cdef inline bint counts_whole_samples(const Parser* p, int x, int ref_idx) noexcept nogil:
    return p.slice.header.use_integer_mv_flag or p.slice.lists[x][ref_idx].is_current

cdef inline void round_to_whole_samples(const Parser* p, Motion* motion) noexcept nogil:
    cdef int x
    for x in range(2):
        if motion.ref_idx[x] >= 0 and counts_whole_samples(p, x, motion.ref_idx[x]):
            motion.mv[x][0] &= ~3
            motion.mv[x][1] &= ~3

# A decoder that keeps the picture both before and after its loop filters has less bandwidth
# to spare, so 8x8 blocks may not interpolate twice.
cdef inline bint forbids_two_lists(const Parser* p, InterBlock* block, Motion* motion) noexcept nogil:
    cdef int16_t* first = motion.mv[0]
    cdef int16_t* second = motion.mv[1]
    if block.w != 8 or block.h != 8 or not p.pps.pps_curr_pic_ref_enabled_flag:
        return False
    if not ((first[0] | first[1]) & 3 and (second[0] | second[1]) & 3):
        return False
    if (
        p.slice.lists[0][motion.ref_idx[0]].slot == p.slice.lists[1][motion.ref_idx[1]].slot
        and first[0] == second[0]
        and first[1] == second[1]
    ):
        return False
    return (
        p.sps.sample_adaptive_offset_enabled_flag
        or p.pps.deblocking_filter_override_enabled_flag
        or not p.pps.pps_deblocking_filter_disabled_flag
    )

cdef inline void drop_list_1(Motion* motion) noexcept nogil:
    motion.ref_idx[1] = -1
    motion.mv[1][0] = motion.mv[1][1] = 0
