# What the reconstruction functions of one picture share.

from libc.stdint cimport int32_t, uint8_t

from codec.hevc.parameters cimport MAX_LIST_SIZE, PictureParameters, SequenceParameters, Slice
from codec.planes cimport Plane
from codec.tables cimport Ctu, Cu, Edge, Tables

cdef enum:
    MAX_PB_SIZE = 64  # also the distance between the rows of an inter prediction buffer
    # Inter predictions have 14 bits, less this offset: the filters' overshoot then fits 16.
    PREDICTION_OFFSET = 8192

cdef enum:
    VERTICAL_EDGE
    HORIZONTAL_EDGE

cdef enum:
    STRENGTH_BITS = 2  # in `strengths`, above which a recorder finds 1 + the EdgeReason
    STRENGTH_MASK = 3

cdef struct Recorder:
    int32_t* prediction[3]  # written only under the blocks that have a residual
    int32_t* residual[3]
    int32_t* dequantised
    Edge* edges
    int edge_count

cdef struct Reconstructor:
    Tables tables
    SequenceParameters sps
    PictureParameters pps
    Slice* slices
    Plane planes[3]
    Plane references[MAX_LIST_SIZE][3]  # by slot
    const uint8_t* scaling_factors  # NULL when flat
    int first_available_cu  # the first of the current slice and tile
    uint8_t* strengths[2]  # bS of both halves of the left, and of the upper, edge of each 8x8 cell
    uint8_t* has_luma_residual  # for each 4x4 luma samples
    void* deblocked[3]  # room for a copy of each plane, which SAO reads
    Recorder* recorder  # NULL unless stages are asked for

cdef inline Slice* slice_of(Reconstructor* r, Cu* cu) noexcept nogil:
    return r.slices + r.tables.ctus[cu.ctu].slice

cdef inline bint bypasses_loop_filters(Reconstructor* r, Cu* cu) noexcept nogil:
    return cu.bypass or (cu.pcm and r.sps.pcm_loop_filter_disabled_flag)

# Whether the loop filters may work across the border of two CTUs. The later slice decides.
cdef inline bint filters_across(Reconstructor* r, Ctu* a, Ctu* b) noexcept nogil:
    if a.slice < 0 or b.slice < 0:
        return False
    if a.tile != b.tile and not r.pps.loop_filter_across_tiles_enabled_flag:
        return False
    return (
        r.slices[a.slice].header.SliceAddrRs == r.slices[b.slice].header.SliceAddrRs
        or r.slices[max(a.slice, b.slice)].header.slice_loop_filter_across_slices_enabled_flag
    )
