from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:
    COST_SHIFT = 16  # positions and costs count 1/65536 bits
    MAX_ELEMENTS = 80
    MAX_GROUPS = 16

cdef struct Totals:
    int64_t position
    int64_t cost[MAX_ELEMENTS]
    int32_t count[MAX_ELEMENTS]

cdef struct Record:
    int element
    int value
    int cu
    int64_t position
    int64_t cost

cdef struct Fault:
    bint found
    int element
    int value
    int low
    int high

cdef struct Ledger:
    Totals totals
    int64_t group_cost[MAX_GROUPS]  # since each was last taken
    uint8_t group_of[MAX_ELEMENTS]
    Fault fault  # the first only
    bint recording
    bint out_of_memory
    int cu  # the row of cus being read, or -1
    Record* records
    int record_count
    int record_capacity

cdef void record(Ledger* ledger, int element, int value, int64_t cost) noexcept nogil
cdef int checked(Ledger* ledger, int element, int value, int low, int high) noexcept nogil
cdef float take_group_bits(Ledger* ledger, int group) noexcept nogil
cdef int64_t close_data(Ledger* ledger, int element) noexcept nogil
cdef object tally_of(Ledger* ledger, object elements)
cdef list records_of(Ledger* ledger, object elements)

# Inline because it runs for every element: books all bits up to `position` to `element`.
cdef inline void book(Ledger* ledger, int element, int value, int64_t position) noexcept nogil:
    cdef int64_t cost = position - ledger.totals.position
    if ledger.recording:
        record(ledger, element, value, cost)
    ledger.totals.position = position
    ledger.totals.cost[element] += cost
    ledger.totals.count[element] += 1
    ledger.group_cost[ledger.group_of[element]] += cost
