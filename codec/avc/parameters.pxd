# The header values that the compiled passes read. They are filled by name from Python objects.

from libc.stdint cimport int16_t, int32_t, uint8_t

from codec.arithmetic cimport clip3, larger

cdef enum:
    MAX_LIST_SIZE = 32
    FRAME_STORES = 32
    FIRST_8X8_SCALE = 6 * 6 * 16  # level scales go by list, then qP % 6, then position

cdef enum SliceType:
    P_SLICE
    B_SLICE
    I_SLICE
    SP_SLICE
    SI_SLICE

cdef enum Weighting:
    DEFAULT_WEIGHTS
    EXPLICIT_WEIGHTS
    IMPLICIT_WEIGHTS

cdef struct SequenceParameters:
    int ChromaArrayType
    int BitDepthY
    int BitDepthC
    int PicWidthInMbs
    int FrameHeightInMbs
    int MbWidthC
    int MbHeightC
    bint qpprime_y_zero_transform_bypass_flag
    bint direct_8x8_inference_flag

cdef struct PictureParameters:
    bint entropy_coding_mode_flag
    int chroma_qp_index_offset
    int second_chroma_qp_index_offset
    bint constrained_intra_pred_flag
    bint transform_8x8_mode_flag

cdef struct SliceParameters:
    int first_mb_in_slice
    int type
    int parity
    bint MbaffFrameFlag
    bint direct_spatial_mv_pred_flag
    int num_ref_idx_active[2]
    int weighting
    int cabac_init_idc
    int SliceQPY
    bint sp_for_switch_flag
    int QSY
    int disable_deblocking_filter_idc
    int FilterOffsetA
    int FilterOffsetB

cdef struct ListEntry:
    uint8_t id  # 2 * its frame store, plus 1 for a bottom field; the same in all pictures
    uint8_t long_term
    int16_t weight[3]
    int16_t offset[3]
    int32_t distance  # the current POC less its POC

cdef struct Lists:
    int size[2]
    int collocated_row  # which of a pair of field macroblocks is the collocated one
    ListEntry entries[2][MAX_LIST_SIZE]

cdef struct Slice:
    SliceParameters header
    PictureParameters pps
    const int32_t* level_scales
    int log2_weight_denominator[3]
    Lists lists[3]  # by the FieldParity of the macroblock

cdef int load_slice(Slice* out, object header, object lists) except -1

# Table 8-15: QPC for a QPY and a chroma offset.
cdef inline int chroma_qp(int qp, int offset, int bit_depth) noexcept nogil:
    cdef int index = clip3(48 - 6 * bit_depth, 51, qp + offset)
    cdef const char* lag = "\1\1\1\1\2\2\2\3\3\4\4\5\5\6\7\7\10\11\11\12\13\14"
    return index if index < 30 else index - lag[index - 30]

# Equation 8-198, or 256 if the references coincide.
cdef inline int distance_scale_factor(ListEntry* first, ListEntry* second) noexcept nogil:
    cdef int tb = clip3(-128, 127, first.distance)
    cdef int td = clip3(-128, 127, first.distance - second.distance)
    if td == 0:
        return 256
    return clip3(-1024, 1023, (tb * ((16384 + larger(td, -td) // 2) // td) + 32) >> 6)
