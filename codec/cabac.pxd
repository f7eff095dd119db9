from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from codec.ledger cimport MAX_ELEMENTS, Ledger

cdef enum:
    MAX_CONTEXTS = 1024
    MIN_SPARE = 16  # and so the most bypass bins that one call may decode

cdef struct Contexts:
    uint8_t state[MAX_CONTEXTS]  # 2 * pStateIdx + valMps

cdef struct Cabac:
    uint64_t window  # ivlOffset, followed by `spare` bits that are loaded but not yet read
    int spare
    uint32_t range
    const uint8_t* data
    int size
    int next_byte  # runs on past `size`, where zeros are loaded
    Contexts contexts
    int first_context[MAX_ELEMENTS]
    Ledger ledger

cdef uint8_t initial_state(int slope, int offset, int qp) noexcept nogil
cdef void start(Cabac* cabac, int element) noexcept nogil
cdef void align_bypass(Cabac* cabac, int element) noexcept nogil
cdef bint overran(Cabac* cabac) noexcept nogil

# Bins of an element, which `finish` then books.
cdef int decode_decision(Cabac* cabac, int element, int increment) noexcept nogil
cdef int decode_bypass(Cabac* cabac, int count) noexcept nogil
cdef int decode_terminate(Cabac* cabac, int element) noexcept nogil
cdef int decode_long_bypass(Cabac* cabac, int count) noexcept nogil
cdef int decode_bypass_unary(Cabac* cabac, int limit) noexcept nogil
cdef int decode_exp_golomb(Cabac* cabac, int order) noexcept nogil
cdef int finish(Cabac* cabac, int element, int value) noexcept nogil

# Whole elements.
cdef int read_flag(Cabac* cabac, int element, int increment) noexcept nogil
cdef int read_bypass(Cabac* cabac, int element, int count) noexcept nogil
cdef int read_bypass_flags(Cabac* cabac, int element, int count) noexcept nogil
cdef int read_truncated_unary(Cabac* cabac, int element, int limit, int contexts) noexcept nogil
cdef int read_terminate(Cabac* cabac, int element) noexcept nogil
cdef int read_raw(Cabac* cabac, int element, int count) noexcept nogil
cdef void read_alignment(Cabac* cabac, int one_bit, int zero_bit) noexcept nogil
