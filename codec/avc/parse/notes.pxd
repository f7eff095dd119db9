# What the numbers of a note mean in H.264.

from codec.avc.parse.state cimport Parser
from codec.tables cimport Note

cpdef enum Topic:
    LUMA_MODE  # `block` is a row of intra
    VECTOR_L0  # of inter
    VECTOR_L1
    DERIVED_L0  # of cus: P_Skip, and spatial direct mode
    DERIVED_L1
    COLLOCATED
    LUMA_QP

cpdef enum Step:  # with its `values`
    # Its mode; or its ref_idx, x and y. Of a collocated block, `source` is the 4x4 block that asks
    # for it, and colZeroFlag or DistScaleFactor follows.
    NEIGHBOUR
    PREDICTED_MODE  # and the states of the flag's and the remainder's context
    REMAINDER
    PREDICTED_VECTOR  # ref_idx, x, y; the verdict is the rule
    CONTEXT_STATE  # of the first bin of a vector difference
    DIFFERENCE_COST  # in 1/128 bits
    QP_DELTA  # QPY,PRED and mb_qp_delta

cpdef enum Position:
    A
    B
    C
    D

cpdef enum Verdict:
    TAKEN
    OUTSIDE_PICTURE
    OTHER_SLICE
    NOT_YET_DECODED
    CONSTRAINED
    NOT_NXN
    IS_INTRA
    LIST_UNUSED
    FROM_FRAME
    FROM_FIELD
    MEDIAN
    ONLY_A
    SOLE_MATCH
    DIRECTIONAL
    SKIP_RESTS
    NO_REFERENCE_AROUND

cdef void begin_topic(Parser* p, int topic, int block) noexcept nogil
cdef Note* note_values(
    Parser* p, int step, int source, int verdict, int first, int second, int third
) noexcept nogil
cdef Note* note_neighbour(Parser* p, int source, int x, int y, int verdict) noexcept nogil
