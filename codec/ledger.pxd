from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t

cdef enum:
    COST_SHIFT = 16  # positions and costs count 1/65536 bits
    MAX_ELEMENTS = 96
    MAX_GROUPS = 16
    SLICE_TYPES = 3  # B, P, I
    LOG2_SIZES = 7
    COMPONENTS = 5
    PAGES = SLICE_TYPES * COMPONENTS * LOG2_SIZES

cdef enum:  # beside the components 0 to 2
    BOTH_CHROMA = 3
    ALL_COMPONENTS = 4

cdef enum:  # in the place of a context
    BYPASS_BIN = -1
    TERMINATING_BIN = -2

cdef struct Account:
    int64_t cost
    int32_t count
    int32_t context_bins
    int32_t bypass_bins

cdef struct Split:  # an account that is not empty, as a row for Python
    uint8_t element
    uint8_t slice_type
    uint8_t component
    uint8_t size
    int32_t count
    int32_t context_bins
    int32_t bypass_bins
    double bits

cdef struct Record:
    int32_t value
    int32_t slice
    int32_t cu  # the row of cus, or -1
    uint16_t x  # the block, in luma samples whatever the component
    uint16_t y
    uint8_t w
    uint8_t h
    uint8_t component
    uint8_t element
    double position
    double bits

cdef struct Bin:
    int32_t record
    int16_t context  # ctxInc
    uint8_t value
    uint8_t state_before  # 2 * pStateIdx + valMps
    uint8_t state_after
    uint16_t range  # ivlCurrRange before the bin

cdef struct Fault:
    bint found
    int element
    int value
    int low
    int high

cdef struct Ledger:
    int64_t position
    Account* page  # the accounts, by element, of the current slice type, component and size
    int unbooked_bypass_bins
    bint recording
    bint records_bins
    int64_t group_cost[MAX_GROUPS]  # since each was last taken
    uint8_t group_of[MAX_ELEMENTS]
    Record place  # slice, cu, block and component of the elements being read
    int log2_size
    int slice_type
    Account* pages
    uint8_t page_is_open[PAGES]
    int64_t end  # of the data
    Fault fault  # the first only
    bint out_of_memory
    Record* records
    int record_count
    int record_capacity
    Bin* bins
    int bin_count
    int bin_capacity

cdef int open_ledger(Ledger* ledger) except -1
cdef void free_ledger(Ledger* ledger) noexcept nogil
cdef void begin_data(
    Ledger* ledger, int slice_index, int slice_type, int64_t first_bit, int64_t size
) noexcept nogil
cdef void open_page(Ledger* ledger, int page) noexcept nogil
cdef void record(Ledger* ledger, int element, int value, int64_t cost) noexcept nogil
cdef void record_bin(
    Ledger* ledger, int context, int value, int state_before, int state_after, int engine_range
) noexcept nogil
cdef void disown_records(Ledger* ledger, int first_cu) noexcept nogil
cdef int checked(Ledger* ledger, int element, int value, int low, int high) noexcept nogil
cdef int64_t close_data(Ledger* ledger, int element) noexcept nogil
cdef object splits_of(Ledger* ledger)
cdef object tally_of(Ledger* ledger, object elements)
cdef object trace_of(Ledger* ledger, object elements)

# The rest is inline because it runs for every block or element.

# The next elements describe one component of the current block, whose size there is given.
cdef inline void enter_component(Ledger* ledger, int component, int log2_size) noexcept nogil:
    cdef int page = (ledger.slice_type * COMPONENTS + component) * LOG2_SIZES + log2_size
    if not ledger.page_is_open[page]:
        open_page(ledger, page)
    ledger.page = ledger.pages + page * MAX_ELEMENTS
    ledger.place.component = component

# Tells the recorder alone which part of the current block the next elements describe.
cdef inline void enter_part(Ledger* ledger, int x, int y, int w, int h) noexcept nogil:
    ledger.place.x, ledger.place.y, ledger.place.w, ledger.place.h = x, y, w, h

cdef inline void enter_block(Ledger* ledger, int x, int y, int log2_size) noexcept nogil:
    ledger.log2_size = log2_size
    enter_part(ledger, x, y, 1 << log2_size, 1 << log2_size)
    enter_component(ledger, ALL_COMPONENTS, log2_size)

# Books all bits up to `position` to `element`.
cdef inline void book(Ledger* ledger, int element, int value, int64_t position) noexcept nogil:
    cdef int64_t cost = position - ledger.position
    if ledger.recording:
        record(ledger, element, value, cost)
    ledger.position = position
    ledger.page[element].cost += cost
    ledger.page[element].count += 1
    ledger.group_cost[ledger.group_of[element]] += cost

cdef inline float take_group_bits(Ledger* ledger, int group) noexcept nogil:
    cdef int64_t cost = ledger.group_cost[group]
    ledger.group_cost[group] = 0
    return <float> cost / (1 << COST_SHIFT)

cdef inline float bits_since(const Ledger* ledger, int64_t position) noexcept nogil:
    return <float> (ledger.position - position) / (1 << COST_SHIFT)
