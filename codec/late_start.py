"""A capture may start before its parameter sets repeat, and may have no random access point."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from codec.bytestream import NalUnit
from codec.errors import StreamError
from codec.picture import CodedPicture

MAX_UNITS_AHEAD = 4096
NO_RANDOM_ACCESS = "no random access point comes before it"


class MissingSetError(StreamError):
    def __init__(self, name: str, element: str) -> None:
        super().__init__(f"{name} is missing", element)
        self.name = name  # such as "PPS 3"


class UnitQueue:
    """The stream's units in order. Of those that were looked at early, only the places are held."""

    def __init__(
        self, units: Iterable[tuple[NalUnit, bytes]], is_set: Callable[[int], bool]
    ) -> None:
        """`is_set` tells a parameter set by its first byte."""
        self._rest, self._is_set = iter(units), is_set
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
        self, error: MissingSetError, take: Callable[[NalUnit], bool], layer: int = 0
    ) -> StreamError:
        """Offers later sets to `take`. Gives the fault to report; raises it if none is taken."""
        for unit in () if (error.name, layer) in self._not_found else self._later_sets():
            with suppress(StreamError):
                if take(unit):
                    message = f"{error}; the one that comes later, at byte {unit.offset}, is used"
                    return StreamError(message, error.element)
        self._not_found.add((error.name, layer))
        raise error

    def _later_sets(self) -> Iterator[NalUnit]:
        yield from [unit for unit, is_set in self._ahead if is_set]
        while len(self._ahead) < MAX_UNITS_AHEAD and (following := next(self._rest, None)):
            unit, data = following
            is_set = bool(data) and self._is_set(data[0])
            self._ahead.append((unit, is_set))
            if is_set:
                yield unit


def output_all_the_same(pictures: Iterable[CodedPicture]) -> None:
    """With no better place to start anywhere, what can be had is better than nothing."""
    for place, picture in enumerate(sorted(pictures, key=lambda each: each.poc)):
        picture.skipped, picture.output_index = "", place
