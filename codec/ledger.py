"""The hooks of slice data parsing: bits by element and group, the recorder, range faults.

`elements` arguments list the name and group of each element number of a standard.
"""

from typing import Any

from cython import address, cast, double, p_void, pointer, sizeof, void
from cython import float as cfloat
from cython import int as cint
from cython.cimports.codec.ledger import COST_SHIFT, Ledger, Record, book
from cython.cimports.codec.memory import reserve
from cython.cimports.libc.stdint import int64_t

from codec.picture import RecordedElement
from codec.tally import Tally


def record(ledger: pointer[Ledger], element: cint, value: cint, cost: int64_t) -> void:
    rows = cast(pointer[p_void], address(ledger.records))
    if not reserve(rows, address(ledger.record_capacity), ledger.record_count + 1, sizeof(Record)):
        ledger.out_of_memory = True
        return
    row = ledger.records + ledger.record_count
    row.element = element
    row.value = value
    row.cu = ledger.cu
    row.position = ledger.totals.position
    row.cost = cost
    ledger.record_count += 1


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


def take_group_bits(ledger: pointer[Ledger], group: cint) -> cfloat:
    cost = ledger.group_cost[group]
    ledger.group_cost[group] = 0
    return cast(cfloat, cost) / (1 << COST_SHIFT)


def close_data(ledger: pointer[Ledger], element: cint) -> int64_t:
    """The whole bit reached. Damaged data stops inside a bit, whose rest goes to `element`."""
    position = (ledger.totals.position + (1 << COST_SHIFT) - 1) >> COST_SHIFT
    if position << COST_SHIFT > ledger.totals.position:
        book(ledger, element, 0, position << COST_SHIFT)
    return position


def tally_of(ledger: pointer[Ledger], elements: Any) -> Any:
    tally = Tally()
    number: cint
    for number, (name, group) in enumerate(elements):
        if ledger.totals.count[number]:
            bits = cast(double, ledger.totals.cost[number]) / (1 << COST_SHIFT)
            tally.add(name, group, bits, ledger.totals.count[number])
    return tally


def records_of(ledger: pointer[Ledger], elements: Any) -> list[RecordedElement]:
    recorded = []
    for index in range(ledger.record_count):
        row = ledger.records + index
        name, group = elements[row.element]
        position = cast(double, row.position) / (1 << COST_SHIFT)
        bits = cast(double, row.cost) / (1 << COST_SHIFT)
        cu = row.cu if row.cu >= 0 else None
        recorded.append(RecordedElement(name, group.label, row.value, position, bits, cu))
    return recorded
