# What the numbers of a note mean in HEVC.

from libc.stdint cimport int16_t

from codec.hevc.parse.state cimport Parser
from codec.notebook cimport covers
from codec.tables cimport Motion, Note

cpdef enum Topic:
    LUMA_MODE  # `block` is a row of intra
    CHROMA_MODE
    MERGE_LIST  # of inter
    PREDICTORS_L0
    PREDICTORS_L1
    LUMA_QP  # of cus; for a quantisation group, its first CU
    SCALING_QP  # of residuals

cpdef enum Step:  # with its `values`
    CONTEXT_STATE  # the state of the first context of the element in `source`
    NEIGHBOUR  # the intra mode or QP that stands for it; or its `motion`
    PROBABLE_MODES  # candModeList
    REMAINDER  # rem_intra_luma_pred_mode, and what it is after each of the three steps
    CHROMA_CANDIDATE  # by index in `source`: as listed, after substitution, after 4:2:2 mapping
    SPATIAL_VECTOR  # the list it is from, its x and y, its distance, the distance wanted
    COLLOCATED_VECTOR  # the same, and the list it is for. Both have the result in motion.mv[0]
    TEMPORAL_CANDIDATE
    COMBINED_CANDIDATE  # l0CandIdx, l1CandIdx
    ZERO_CANDIDATE
    LIST_ENTRY  # by index in `source`: `motion` as the block would use it, or x, y, mvp_lX_flag
    QP_GROUP  # qPY_PREV, qPY_PRED, the first CU of the slice and tile is its own
    QP_DELTA  # CuQpDeltaVal
    CHROMA_QP  # QpY, the offsets of the PPS, the slice and the CU, qPi, QpC

cpdef enum Position:
    A0
    A1
    B0
    B1
    B2
    BELOW_RIGHT
    CENTRE
    LEFT
    ABOVE

cpdef enum Verdict:
    TAKEN
    OUTSIDE_PICTURE
    NOT_YET_DECODED
    OTHER_SLICE_OR_TILE
    OTHER_CTU
    IS_INTRA
    NOT_INTRA
    IS_PCM
    FIRST_PARTITION
    SAME_MERGE_REGION
    SAME_AS_A1
    SAME_AS_B1
    FOUR_FOUND
    NO_COLLOCATED_PICTURE
    OTHER_TERM
    LIST_UNUSED
    SAME_PREDICTION
    L1_REMOVED
    DUPLICATE
    MODES_DIFFER
    BOTH_FLAT
    SAME_ANGLE

cdef inline bint is_noting(const Parser* p) noexcept nogil:
    return covers(&p.notebook, p.ctu)

# The others are called only where `is_noting`.
cdef void begin_topic(Parser* p, int topic, int block) noexcept nogil
cdef Note* note(Parser* p, int step, int source, int verdict) noexcept nogil
cdef Note* note_at(Parser* p, int step, int source, int verdict, int x, int y) noexcept nogil
cdef void set_values(Note* row, int first, int second, int third, int fourth) noexcept nogil
cdef void set_scaling(
    Note* row, int source_list, int16_t* mv, int distance, int wanted, int16_t* result
) noexcept nogil
cdef void amend_verdict(Parser* p, int verdict) noexcept nogil
cdef void note_context(Parser* p, int element) noexcept nogil
cdef void note_motion(Parser* p, int step, int source, int verdict, Motion* motion) noexcept nogil
cdef void note_neighbour(Parser* p, int source, int x, int y, Motion* motion) noexcept nogil
cdef int why_unavailable(Parser* p, int x, int y) noexcept nogil
