"""The hooks of slice data parsing: bits and bins by element, the recorder, range faults.

`elements` arguments list the name and group of each element number of a standard.
"""

from typing import Any

from cython import NULL, address, cast, declare, double, p_void, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.ledger import (
    COMPONENTS,
    COST_SHIFT,
    LOG2_SIZES,
    MAX_ELEMENTS,
    PAGES,
    Account,
    Bin,
    Ledger,
    Record,
    Split,
    book,
    enter_block,
)
from cython.cimports.codec.memory import copy_to_array, reserve
from cython.cimports.codec.tally import Tally
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memset

from codec import tables  # not its names: it may be what is importing this module
from codec.recordings import Trace


def open_ledger(ledger: pointer[Ledger]) -> cint:
    """`ledger` starts as zeros."""
    ledger.pages = cast(pointer[Account], malloc(PAGES * MAX_ELEMENTS * sizeof(Account)))
    if ledger.pages == NULL:
        raise MemoryError
    return 0


def free_ledger(ledger: pointer[Ledger]) -> void:
    free(ledger.pages)
    free(ledger.records)
    free(ledger.bins)


def begin_data(
    ledger: pointer[Ledger], slice_index: cint, slice_type: cint, first_bit: int64_t, size: int64_t
) -> void:
    """Before the data of each slice. `size` is that of the NAL unit, in bytes."""
    ledger.position, ledger.end = first_bit << COST_SHIFT, size << (COST_SHIFT + 3)
    ledger.place.slice, ledger.place.cu, ledger.slice_type = slice_index, -1, slice_type
    ledger.fault.found = False
    enter_block(ledger, 0, 0, 0)


def open_page(ledger: pointer[Ledger], page: cint) -> void:
    """A picture uses few pages, so each is cleared only when it is first needed."""
    memset(ledger.pages + page * MAX_ELEMENTS, 0, MAX_ELEMENTS * sizeof(Account))
    ledger.page_is_open[page] = True


def record(ledger: pointer[Ledger], element: cint, value: cint, cost: int64_t) -> void:
    """What follows a fault, or the end of the data, was never in the stream."""
    if ledger.fault.found or ledger.position + cost > ledger.end:
        while ledger.bin_count and ledger.bins[ledger.bin_count - 1].record == ledger.record_count:
            ledger.bin_count -= 1
        return
    rows = cast(pointer[p_void], address(ledger.records))
    if not reserve(rows, address(ledger.record_capacity), ledger.record_count + 1, sizeof(Record)):
        ledger.out_of_memory = True
        return
    row = ledger.records + ledger.record_count
    row[0] = ledger.place
    row.element, row.value = element, value
    row.position = cast(double, ledger.position) / (1 << COST_SHIFT)
    row.bits = cast(double, cost) / (1 << COST_SHIFT)
    ledger.record_count += 1


def record_bin(
    ledger: pointer[Ledger],
    context: cint,
    value: cint,
    state_before: cint,
    state_after: cint,
    engine_range: cint,
) -> void:
    """A bin of the element that will be booked next."""
    rows = cast(pointer[p_void], address(ledger.bins))
    if not reserve(rows, address(ledger.bin_capacity), ledger.bin_count + 1, sizeof(Bin)):
        ledger.out_of_memory = True
        return
    row = ledger.bins + ledger.bin_count
    row.record, row.context, row.value = ledger.record_count, context, value
    row.state_before, row.state_after, row.range = state_before, state_after, engine_range
    ledger.bin_count += 1


def disown_records(ledger: pointer[Ledger], first_cu: cint) -> void:
    """For when a fault takes the rows from `first_cu` on out of the tables again."""
    for index in range(ledger.record_count - 1, -1, -1):
        if ledger.records[index].slice != ledger.place.slice:
            break
        if ledger.records[index].cu >= first_cu:
            ledger.records[index].cu = -1


def checked(ledger: pointer[Ledger], element: cint, value: cint, low: cint, high: cint) -> cint:
    """Notes a value out of range and gives a safe one, so parsing can run on to the CTU's end."""
    if low <= value <= high:
        return value
    fault = address(ledger.fault)
    if not fault.found:
        fault.found = True
        fault.element = element
        fault.value = value
        fault.low = low
        fault.high = high
    return low if value < low else high


def close_data(ledger: pointer[Ledger], element: cint) -> int64_t:
    """The whole bit reached. Damaged data stops inside a bit, whose rest goes to `element`."""
    position = (ledger.position + (1 << COST_SHIFT) - 1) >> COST_SHIFT
    ledger.recording = ledger.records_bins = False
    if position << COST_SHIFT > ledger.position:
        enter_block(ledger, 0, 0, 0)
        book(ledger, element, 0, position << COST_SHIFT)
    return position


def splits_of(ledger: pointer[Ledger]) -> Any:
    rows = cast(pointer[Split], malloc(PAGES * MAX_ELEMENTS * sizeof(Split)))
    if rows == NULL:
        raise MemoryError
    row = rows
    for page in range(PAGES):
        for element in range(MAX_ELEMENTS if ledger.page_is_open[page] else 0):
            account = ledger.pages + page * MAX_ELEMENTS + element
            if account.count:
                memset(row, 0, sizeof(Split))
                row.element, row.slice_type = element, page // (COMPONENTS * LOG2_SIZES)
                row.component = page // LOG2_SIZES % COMPONENTS
                row.size = (1 << page % LOG2_SIZES) & ~1
                row.count, row.bits = account.count, cast(double, account.cost) / (1 << COST_SHIFT)
                row.context_bins, row.bypass_bins = account.context_bins, account.bypass_bins
                row += 1
    try:
        return copy_to_array(rows, row - rows, tables.ROW_TYPES["splits"])
    finally:
        free(rows)


def tally_of(ledger: pointer[Ledger], elements: Any) -> Any:
    sums = declare(Account[MAX_ELEMENTS])
    memset(sums, 0, sizeof(sums))
    for page in range(PAGES):
        for element in range(MAX_ELEMENTS if ledger.page_is_open[page] else 0):
            account = ledger.pages + page * MAX_ELEMENTS + element
            sums[element].cost += account.cost
            sums[element].count += account.count
            sums[element].context_bins += account.context_bins
            sums[element].bypass_bins += account.bypass_bins
    tally = Tally()
    number: cint
    for number, (name, group) in enumerate(elements):
        total = sums[number]
        if total.count:
            bits = cast(double, total.cost) / (1 << COST_SHIFT)
            tally.add(name, group, bits, total.count, total.context_bins, total.bypass_bins)
    return tally


def trace_of(ledger: pointer[Ledger], elements: Any) -> Any:
    if ledger.out_of_memory:
        raise MemoryError
    return Trace(
        elements,
        copy_to_array(ledger.records, ledger.record_count, tables.ROW_TYPES["records"]),
        copy_to_array(ledger.bins, ledger.bin_count, tables.ROW_TYPES["bins"]),
    )
