"""Looks ahead for parameter sets that a slice needs, as a capture may start before they repeat."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import StreamError
from codec.hevc.headers.nal import PARAMETER_SET_NAMES, read_nal_header
from codec.hevc.parameter_sets import ParameterSets
from codec.syntax import SyntaxReader

MAX_UNITS_AHEAD = 4096


class UnitQueue:
    """The stream's units in order. Of those that were looked at early, only the places are held."""

    def __init__(self, units: Iterable[tuple[NalUnit, bytes]]) -> None:
        self._rest = iter(units)
        self._ahead: deque[tuple[NalUnit, bool]] = deque()  # and whether it is a parameter set
        self._not_found: set[tuple[str, int]] = set()

    def __iter__(self) -> Iterator[tuple[NalUnit, bytes]]:
        while True:
            if self._ahead:
                unit, _ = self._ahead.popleft()
                yield unit, unit.read()
            elif following := next(self._rest, None):
                self._not_found.clear()
                yield following
            else:
                return

    def borrow(
        self, sets: ParameterSets, name: str, layer: int
    ) -> tuple[ParameterSets, int] | None:
        """`sets` with the next set of that name, and the offset at which that comes."""
        if (name, layer) in self._not_found:
            return None
        later = sets
        for unit in self._later_sets():
            r = SyntaxReader(remove_emulation_prevention(unit.read()))
            with suppress(StreamError):
                received = later.read(r, read_nal_header(r))
                if received.name == name and received.nal.layer <= (0 if "VPS" in name else layer):
                    return sets.including(received), unit.offset
                later = later.including(received)
        self._not_found.add((name, layer))
        return None

    def _later_sets(self) -> Iterator[NalUnit]:
        yield from [unit for unit, is_set in self._ahead if is_set]
        while len(self._ahead) < MAX_UNITS_AHEAD and (following := next(self._rest, None)):
            unit, data = following
            is_set = bool(data) and data[0] >> 1 in PARAMETER_SET_NAMES
            self._ahead.append((unit, is_set))
            if is_set:
                yield unit
