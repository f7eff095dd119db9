# cython: annotation_typing=False
"""Counts, bits and bins by syntax element."""

from collections.abc import Iterator
from enum import IntEnum


class Group(IntEnum):
    """What an element's bits are spent on. Every coding unit keeps a sum of the first seven."""

    PARTITION = 0
    MODE = 1
    INTRA = 2
    MOTION = 3
    TRANSFORM = 4
    QP = 5
    RESIDUAL = 6
    SAO = 7
    TERMINATION = 8
    HEADER = 9
    SEI = 10
    FRAMING = 11
    UNPARSED = 12

    @property
    def label(self) -> str:
        return self.name.lower()


ElementNames = tuple[tuple[str, Group], ...]  # name and group, by a standard's element number


class ElementTotal:
    """Only a Tally makes and changes these."""

    element: str
    group: Group
    count: int
    bits: float
    context_bins: int  # terminating bins among them
    bypass_bins: int


class Tally:
    def __init__(self) -> None:
        self._totals: dict[str, ElementTotal] = {}

    def add(
        self,
        element: str,
        group: Group,
        bits: float,
        count: int = 1,
        context_bins: int = 0,
        bypass_bins: int = 0,
    ) -> None:
        total = self._totals.get(element)
        if total is None:
            if not count:
                return
            total = self._totals[element] = ElementTotal.__new__(ElementTotal)
            total.element, total.group = element, group
        total.count += count
        total.bits += bits
        total.context_bins += context_bins
        total.bypass_bins += bypass_bins

    def merge(self, other: "Tally") -> None:
        for total in other._totals.values():
            self.add(
                total.element,
                total.group,
                total.bits,
                total.count,
                total.context_bins,
                total.bypass_bins,
            )

    def __iter__(self) -> Iterator[ElementTotal]:
        return iter(self._totals.values())

    def costliest_first(self) -> list[ElementTotal]:
        return sorted(self, key=lambda total: (-total.bits, total.element))

    @property
    def bits(self) -> float:
        return sum(total.bits for total in self)
