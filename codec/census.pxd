from libc.stdint cimport int64_t

cdef enum:
    VALUES = 256  # of one histogram
    VALUE_OFFSET = 128  # added to the values of the histograms that have negative ones

cpdef enum Counted:
    pred_mode
    part_mode
    cu_size
    tu_size
    intra_kind
    intra_mode
    chroma_mode
    mpm_idx
    merge_idx
    direction
    ref_idx_l0
    ref_idx_l1
    mv_length
    mv_fraction
    qp
    sao_luma
    sao_chroma

cdef struct Count:
    int64_t blocks
    int64_t area
