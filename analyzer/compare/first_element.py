"""Where two streams first differ in their syntax."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from analyzer.compare.naming import naming
from analyzer.open_file import OpenFile
from analyzer.trace import SyntaxElement, elements_by_unit, slice_data_elements
from codec.bytestream import remove_emulation_prevention
from codec.header_tree import UnitKind
from codec.picture import CodedPicture, ParsedPicture
from codec.recordings import Trace
from codec.syntax import subscripted

# Its value is the arithmetic code's first bits, which differ before the element to blame is read.
ENGINE_START = "cabac_start"


@dataclass(frozen=True, slots=True)
class ElementDifference:
    """A side is None where its picture has ended."""

    picture: int
    a: SyntaxElement | None
    b: SyntaxElement | None

    @property
    def position(self) -> tuple[int, int] | None:
        """Of its block, if it has one."""
        return next((e.block[:2] for e in (self.a, self.b) if e and e.block), None)

    def report(self) -> dict[str, Any]:
        sides = {"a": self.a, "b": self.b}
        keys = ("name", "subscripts", "value", "offset", "position", "block")
        return {"picture": self.picture} | {
            side: element and {key: getattr(element, key) for key in keys}
            for side, element in sides.items()
        }

    def __str__(self) -> str:
        block = ", block at {},{}".format(*self.position) if self.position else ""
        a, b = _worded(self.a), _worded(self.b)
        name, equals, _ = a.partition(" = ")
        return f"picture {self.picture}{block}: {a} against {b.removeprefix(name + equals) or b}"


def _worded(element: SyntaxElement | None) -> str:
    if element is None:
        return "nothing more"
    value = f" ({element.bits:g} bits)" if element.value is None else f" = {element.value}"
    return subscripted(element.name, element.subscripts) + value


class ElementSearch:
    """Fed the pictures of two streams in decoding order. Only those with other bytes are parsed."""

    def __init__(self, a: OpenFile, b: OpenFile) -> None:
        self._files = a, b
        self.first: ElementDifference | None = None
        self.first_in_slice_data: ElementDifference | None = None
        self._data_may_differ = False

    def add(self, a: CodedPicture, b: CodedPicture) -> None:
        if self.first_in_slice_data:
            return
        units = [self._units(side, picture) for side, picture in enumerate((a, b))]
        # Under other parameter sets, even the same bytes can be other elements.
        self._data_may_differ |= any(
            [unit for unit in units[0] if unit[0] == kind]
            != [unit for unit in units[1] if unit[0] == kind]
            for kind in (UnitKind.PARAMETER_SET, UnitKind.SLICE)
        )
        if not self.first and units[0] != units[1]:
            self.first = self._among_all(a.number)
        if self._data_may_differ:
            self.first_in_slice_data = self._in_slice_data(a.number)

    def _units(self, side: int, picture: CodedPicture) -> list[tuple[UnitKind, bytes]]:
        file, own = self._files[side], {unit.offset for unit in picture.units}
        with naming(file.path):
            infos = file.standard.units(picture)
            return [(info.kind, info.unit.read()) for info in infos if info.unit.offset in own]

    def _parsed(self, file: OpenFile, number: int) -> ParsedPicture:
        with naming(file.path):
            return file.decode(number, samples=False).parsed

    def _among_all(self, number: int) -> ElementDifference | None:
        sides = [self._with_contents(file, number) for file in self._files]
        for (a, content_a), (b, content_b) in zip_longest(*sides, fillvalue=(None, None)):
            if content_a != content_b:
                return ElementDifference(number, a, b)
        return None

    def _with_contents(self, file: OpenFile, number: int) -> Iterator[tuple[SyntaxElement, Any]]:
        """With what to compare it by: a run has no value, so its bits stand in."""
        for info, elements in elements_by_unit(file.standard, self._parsed(file, number)):
            data = remove_emulation_prevention(info.unit.read())
            for element in elements:
                value = _bits_of(element, data) if element.value is None else element.value
                if not element.name.endswith(ENGINE_START):
                    yield element, (element.name, element.subscripts, value)

    def _in_slice_data(self, number: int) -> ElementDifference | None:
        parsed = [self._parsed(file, number) for file in self._files]
        traces = [file.standard.trace(p) for file, p in zip(self._files, parsed, strict=True)]
        rows, keys = zip(*_keys(traces), strict=True)
        shared = min(map(len, keys))
        (differing,) = np.nonzero(keys[0][:shared] != keys[1][:shared])
        if not len(differing) and len(keys[0]) == len(keys[1]):
            return None
        at = differing[0] if len(differing) else shared
        a, b = (
            _element(picture, trace, int(own[at])) if at < len(own) else None
            for picture, trace, own in zip(parsed, traces, rows, strict=True)
        )
        return ElementDifference(number, a, b)


def _bits_of(element: SyntaxElement, data: bytes) -> tuple[int, int]:
    start, end = math.ceil(element.position), round(element.position + element.bits)
    window = int.from_bytes(data[start >> 3 : (end + 7) >> 3]) >> (-end % 8)
    return end - start, window & ((1 << end - start) - 1)


def _keys(traces: Sequence[Trace]) -> Iterator[tuple[Any, Any]]:
    """For each trace, the rows to compare, and a number for each one's name and value."""
    known = sorted({name for trace in traces for name, _ in trace.names})
    for trace in traces:
        names = [name for name, _ in trace.names]
        is_start = np.array([name.endswith(ENGINE_START) for name in names])
        (rows,) = np.nonzero(~is_start[trace.elements["element"]])
        elements = trace.elements[rows]
        yield rows, (np.searchsorted(known, names)[elements["element"]] << 32) + elements["value"]


def _element(parsed: ParsedPicture, trace: Trace, row: int) -> SyntaxElement:
    offset = parsed.slices[trace.elements["slice"][row]].offset
    return next(slice_data_elements(trace, range(row, row + 1), offset))
