from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from codec.ledger cimport COST_SHIFT, MAX_ELEMENTS, Ledger, book

cdef enum:
    MAX_CONTEXTS = 1024
    MIN_SPARE = 16  # and so the most bypass bins that one call may decode

cdef struct Contexts:
    uint8_t state[MAX_CONTEXTS]  # 2 * pStateIdx + valMps

cdef struct Engine:
    uint64_t window  # ivlOffset, followed by `spare` bits that are loaded but not yet read
    int spare
    uint32_t range

cdef struct Transition:  # of one context state, by qRangeIdx where it depends on that
    uint8_t lps_range[4]
    uint8_t lps_shift[4]  # of the renormalisation after a least probable symbol
    uint8_t next_state[8]  # after a most, and after a least, probable symbol; the rest is padding

cdef struct Cabac:
    Engine engine
    const uint8_t* data
    int size
    int next_byte  # runs on past `size`, where zeros are loaded
    Contexts contexts
    int first_context[MAX_ELEMENTS]
    Ledger ledger

# Flags of one element in a row. As a local, it keeps the engine in registers and books once.
cdef struct Run:
    Engine engine
    Cabac* cabac
    uint8_t* contexts
    int element
    int count
    bint recording

cdef Transition TRANSITIONS[128]
cdef int32_t LOG2_RANGE[512]

cdef uint32_t load_next_bits(Cabac* cabac) noexcept nogil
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
cdef int read_unary(Cabac* cabac, int element, int limit, int first, int shift) noexcept nogil
cdef int read_bypass(Cabac* cabac, int element, int count) noexcept nogil
cdef int read_bypass_flags(Cabac* cabac, int element, int count) noexcept nogil
cdef int read_truncated_unary(Cabac* cabac, int element, int limit, int contexts) noexcept nogil
cdef int read_terminate(Cabac* cabac, int element) noexcept nogil
cdef int read_raw(Cabac* cabac, int element, int count) noexcept nogil
cdef void read_alignment(Cabac* cabac, int one_bit, int zero_bit) noexcept nogil

# The engine's steps are inline, so that a Run can use them in another module.

cdef inline void refill(Cabac* cabac, Engine* engine) noexcept nogil:
    if engine.spare < MIN_SPARE:
        engine.window = engine.window << 32 | load_next_bits(cabac)
        engine.spare += 32

# DecodeDecision, without a branch on the bin, which no processor could predict.
cdef inline int decide(Cabac* cabac, Engine* engine, uint8_t* context) noexcept nogil:
    cdef uint32_t state = context[0], quarter = (engine.range >> 6) & 3
    cdef Transition* transition = TRANSITIONS + state
    cdef uint32_t lps_range = transition.lps_range[quarter], lps_shift = transition.lps_shift[quarter]
    cdef uint32_t mps_range = engine.range - lps_range, mps_shift = (mps_range >> 8) ^ 1
    cdef uint64_t threshold = <uint64_t> mps_range << engine.spare
    cdef uint32_t is_lps = engine.window >= threshold
    engine.window -= threshold & -<uint64_t> is_lps
    engine.range = choose(is_lps, lps_range << lps_shift, mps_range << mps_shift)
    engine.spare -= choose(is_lps, lps_shift, mps_shift)
    context[0] = transition.next_state[is_lps]
    refill(cabac, engine)
    return (state & 1) ^ is_lps

cdef inline uint32_t choose(uint32_t condition, uint32_t if_so, uint32_t if_not) noexcept nogil:
    return if_not ^ ((if_so ^ if_not) & -condition)

# The next `count` bypass bins, up to 16, first bin highest: bin by bin they are a long division.
cdef inline uint32_t peek_bypass(Engine* engine, int count) noexcept nogil:
    return <uint32_t> (engine.window >> (engine.spare - count)) // engine.range

cdef inline void take_bypass(Cabac* cabac, Engine* engine, uint32_t bins, int count) noexcept nogil:
    engine.spare -= count
    engine.window -= <uint64_t> (bins * engine.range) << engine.spare
    cabac.ledger.unbooked_bypass_bins += count
    refill(cabac, engine)

cdef inline int64_t position_of(Cabac* cabac) noexcept nogil:
    cdef int64_t bits_read = 8 * <int64_t> cabac.next_byte - cabac.engine.spare
    return (bits_read << COST_SHIFT) - LOG2_RANGE[cabac.engine.range]

cdef inline void begin_run(Run* run, Cabac* cabac, int element) noexcept nogil:
    run.engine, run.cabac, run.element, run.count = cabac.engine, cabac, element, 0
    run.contexts = cabac.contexts.state + cabac.first_context[element]
    run.recording = cabac.ledger.recording

cdef inline int read_run_flag(Run* run, int increment) noexcept nogil:
    if run.recording:
        return read_flag(run.cabac, run.element, increment)
    run.count += 1
    return decide(run.cabac, &run.engine, run.contexts + increment)

cdef inline void end_run(Run* run) noexcept nogil:
    cdef Ledger* ledger = &run.cabac.ledger
    if not run.recording:
        run.cabac.engine = run.engine
        book(ledger, run.element, 0, position_of(run.cabac))
        ledger.page[run.element].count += run.count - 1
        ledger.page[run.element].context_bins += run.count
