"""Every syntax element of a picture, headers and slice data alike, in the order of the stream."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from codec.bytestream import remove_emulation_prevention
from codec.errors import StreamError
from codec.header_tree import HeaderTree, Origin, UnitInfo
from codec.picture import COMPONENTS, ParsedPicture
from codec.recordings import BYPASS_BIN, TERMINATING_BIN, Trace
from codec.standard import Standard
from codec.syntax import SyntaxReader

ROWS_AT_ONCE = 1 << 12
FLUSH_BIT = "cabac_flush_bit"  # what some encoders leave between slice data and the stop bit
BIN_KINDS = {BYPASS_BIN: "bypass", TERMINATING_BIN: "terminate"}


class Bin(NamedTuple):
    """One decision of the arithmetic decoder. A state is pStateIdx and valMps."""

    value: int
    kind: str  # context, bypass or terminate
    context: int | None  # this and the states are None unless the kind is context
    state_before: tuple[int, int] | None
    state_after: tuple[int, int] | None
    range: int  # ivlCurrRange before the bin


class SyntaxElement(NamedTuple):
    """One element as it was read."""

    name: str
    value: int | None  # None for a run of bytes or of padding
    offset: int  # of its NAL unit in the file, in bytes
    position: float  # in bits from the NAL unit header's start, emulation prevention removed
    bits: float
    block: tuple[int, int, int, int] | None = None  # x, y, width and height in luma samples
    component: str | None = None  # Y, Cb, Cr, chroma or all; None outside slice data
    subscripts: tuple[int, ...] = ()  # in headers only
    bins: tuple[Bin, ...] = ()


def elements_by_unit(
    standard: Standard, parsed: ParsedPicture, bins: bool = False
) -> Iterator[tuple[UnitInfo, Iterator[SyntaxElement]]]:
    """A unit's elements cover each of its bits once, emulation prevention aside."""
    trace = standard.trace(parsed, bins)
    bounds = np.searchsorted(trace.elements["slice"], range(len(parsed.slices) + 1)).tolist()
    rows = {part.offset: range(*bounds[n : n + 2]) for n, part in enumerate(parsed.slices)}
    is_flushed = any(total.element == FLUSH_BIT for total in parsed.elements)
    own = {unit.offset for unit in parsed.coded.units}
    for info in standard.units(parsed.coded):
        if (offset := info.unit.offset) in own:
            tree = standard.header_tree(parsed.coded, info.unit)
            yield info, _unit_elements(tree, trace, rows.get(offset, range(0)), offset, is_flushed)


def slice_data_elements(trace: Trace, rows: range, offset: int) -> Iterator[SyntaxElement]:
    """Of some rows of one slice."""
    names = [name for name, _ in trace.names]
    columns = ["element", "value", "position", "bits", "component", "x", "y", "w", "h"]
    owners = np.ascontiguousarray(trace.bins["record"])
    for start in rows[::ROWS_AT_ONCE]:
        stop = min(start + ROWS_AT_ONCE, rows.stop)
        bounds = owners.searchsorted(np.arange(start, stop + 1, dtype=owners.dtype))
        bins = _bins(trace, bounds[0], bounds[-1])
        ends = (bounds - bounds[0]).tolist()
        for n, row in enumerate(trace.elements[start:stop][columns].tolist()):
            element, value, position, bits, component = row[:5]
            block, own = row[5:] if row[-1] else None, bins[ends[n] : ends[n + 1]]
            yield SyntaxElement(
                names[element], value, offset, position, bits, block, COMPONENTS[component], (), own
            )


def _bins(trace: Trace, start: int, stop: int) -> tuple[Bin, ...]:
    rows = trace.bins[start:stop][["value", "context", "state_before", "state_after", "range"]]
    return tuple(
        Bin(value, BIN_KINDS[context], None, None, None, engine_range)
        if context < 0
        else Bin(value, "context", context, divmod(before, 2), divmod(after, 2), engine_range)
        for value, context, before, after, engine_range in rows.tolist()
    )


def _unit_elements(
    tree: HeaderTree, trace: Trace, rows: range, offset: int, is_flushed: bool
) -> Iterator[SyntaxElement]:
    data_start = trace.elements["position"][rows.start] if rows else math.inf
    for node in tree.root.walk():
        if node.origin == Origin.READ and node.bits and node.position + node.bits <= data_start:
            yield SyntaxElement(
                node.name, node.value, offset, node.position, node.bits, subscripts=node.at
            )
    if rows:
        yield from slice_data_elements(trace, rows, offset)
        last = trace.elements[rows[-1]]
        yield from _after_slice_data(
            tree, float(last["position"] + last["bits"]), offset, is_flushed
        )


def _after_slice_data(
    tree: HeaderTree, end: float, offset: int, is_flushed: bool
) -> Iterator[SyntaxElement]:
    r = SyntaxReader(remove_emulation_prevention(tree.stored))
    if end.is_integer():
        r.position = int(end)
        with suppress(StreamError):
            if is_flushed and r.bits_before_stop_bit() < 8:
                r.run(FLUSH_BIT, 1, r.bits_before_stop_bit())
            r.rbsp_trailing_bits()
            r.run("cabac_zero_word", 16, r.bits_left // 16)
    for field in r.fields:
        yield SyntaxElement(field.name, field.value, offset, field.position, field.bits)
        end = field.position + field.bits
    if end < r.size:
        yield SyntaxElement("unparsed", None, offset, end, r.size - end)
