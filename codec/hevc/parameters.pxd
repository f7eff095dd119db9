# The header values that the compiled passes read. They are filled by name from Python objects.

from libc.stdint cimport int16_t, uint8_t

cdef enum:
    MAX_LIST_SIZE = 16

cdef enum SliceType:
    B_SLICE
    P_SLICE
    I_SLICE

cdef struct SequenceParameters:
    int ChromaArrayType
    int pic_width_in_luma_samples
    int pic_height_in_luma_samples
    int BitDepthY
    int BitDepthC
    int MinCbLog2SizeY
    int CtbLog2SizeY
    int MinTbLog2SizeY
    int MaxTbLog2SizeY
    int PicWidthInCtbsY
    int PicHeightInCtbsY
    int max_transform_hierarchy_depth_inter
    int max_transform_hierarchy_depth_intra
    bint amp_enabled_flag
    bint pcm_enabled_flag
    int PcmBitDepthY
    int PcmBitDepthC
    int Log2MinIpcmCbSizeY
    int Log2MaxIpcmCbSizeY
    bint pcm_loop_filter_disabled_flag
    bint strong_intra_smoothing_enabled_flag
    bint transform_skip_rotation_enabled_flag
    bint transform_skip_context_enabled_flag
    bint implicit_rdpcm_enabled_flag
    bint explicit_rdpcm_enabled_flag
    bint extended_precision_processing_flag
    bint intra_smoothing_disabled_flag
    bint persistent_rice_adaptation_enabled_flag
    bint cabac_bypass_alignment_enabled_flag
    bint sample_adaptive_offset_enabled_flag
    bint palette_mode_enabled_flag
    int palette_max_size
    int PaletteMaxPredictorSize
    bint intra_boundary_filtering_disabled_flag

cdef struct PictureParameters:
    bint sign_data_hiding_enabled_flag
    bint constrained_intra_pred_flag
    bint transform_skip_enabled_flag
    bint cu_qp_delta_enabled_flag
    int diff_cu_qp_delta_depth
    int pps_cb_qp_offset
    int pps_cr_qp_offset
    bint transquant_bypass_enabled_flag
    bint entropy_coding_sync_enabled_flag
    bint loop_filter_across_tiles_enabled_flag
    int Log2ParMrgLevel
    int Log2MaxTransformSkipSize
    bint cross_component_prediction_enabled_flag
    int diff_cu_chroma_qp_offset_depth
    int chroma_qp_offset_list_len_minus1
    int cb_qp_offset_list[6]
    int cr_qp_offset_list[6]
    int log2_sao_offset_scale_luma
    int log2_sao_offset_scale_chroma
    bint pps_deblocking_filter_disabled_flag
    bint deblocking_filter_override_enabled_flag
    bint pps_curr_pic_ref_enabled_flag
    bint residual_adaptive_colour_transform_enabled_flag
    int PpsActQpOffsetY
    int PpsActQpOffsetCb
    int PpsActQpOffsetCr

cdef struct SliceParameters:
    int SliceAddrRs
    int slice_type
    bint slice_sao_luma_flag
    bint slice_sao_chroma_flag
    bint mvd_l1_zero_flag
    bint cabac_init_flag
    bint collocated_from_l0_flag
    int MaxNumMergeCand
    int SliceQpY
    int slice_cb_qp_offset
    int slice_cr_qp_offset
    bint cu_chroma_qp_offset_enabled_flag
    bint use_integer_mv_flag
    int slice_act_y_qp_offset
    int slice_act_cb_qp_offset
    int slice_act_cr_qp_offset
    bint slice_deblocking_filter_disabled_flag
    int slice_beta_offset_div2
    int slice_tc_offset_div2
    bint slice_loop_filter_across_slices_enabled_flag

cdef struct ListEntry:
    uint8_t slot  # its place in the picture's references; equal slots are the same picture
    uint8_t long_term
    uint8_t is_current  # the picture itself, for intra block copy
    int16_t distance  # the current POC less its POC
    int16_t weight[3]
    int16_t offset[3]

cdef struct Slice:
    SliceParameters header
    int list_size[2]
    ListEntry lists[2][MAX_LIST_SIZE]
    bint no_backward_reference  # NoBackwardPredFlag
    bint weighted
    int log2_weight_denominator[3]

cdef int load_parameter_sets(
    SequenceParameters* sps, PictureParameters* pps, object picture
) except -1
cdef int load_slice(Slice* out, object header, object lists, object picture) except -1

cdef inline int component_count(const SequenceParameters* sps) noexcept nogil:
    return 3 if sps.ChromaArrayType else 1

# The right shifts from a luma position to a component's.
cdef inline int shift_x_of(const SequenceParameters* sps, int component) noexcept nogil:
    return component > 0 and sps.ChromaArrayType < 3

cdef inline int shift_y_of(const SequenceParameters* sps, int component) noexcept nogil:
    return component > 0 and sps.ChromaArrayType < 2

cdef inline int bit_depth_of(const SequenceParameters* sps, int component) noexcept nogil:
    return sps.BitDepthC if component else sps.BitDepthY

# Coefficients lie in -2^n to 2^n - 1.
cdef inline int log2_transform_range(const SequenceParameters* sps, int component) noexcept nogil:
    return max(15, bit_depth_of(sps, component) + 6) if sps.extended_precision_processing_flag else 15
