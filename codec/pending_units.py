"""NAL units whose picture is not yet known."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Protocol

from codec.bytestream import NalUnit
from codec.errors import Problem
from codec.units import UnitNote


class NotedPicture(Protocol):
    units: list[NalUnit]
    stray_units: list[NalUnit]
    problems: list[Problem]
    notes: dict[int, Any]


class _Entry(NamedTuple):
    unit: NalUnit
    note: UnitNote[Any, Any]
    problems: Sequence[Problem]

    @property
    def is_refused_slice(self) -> bool:
        return bool(self.note.refused and self.note.nal and self.note.nal.is_slice)

    def has_type(self, types: Container[int]) -> bool:
        return bool(self.note.nal and self.note.nal.type in types)


class PendingUnits:
    """They belong to their layer's next picture, unless a slice of the current one follows."""

    def __init__(self, access_unit_openers: Container[int]) -> None:
        self._openers = access_unit_openers
        self._entries: list[_Entry] = []

    def __bool__(self) -> bool:
        return bool(self._entries)

    @property
    def first_problem(self) -> Problem | None:
        return next((problem for entry in self._entries for problem in entry.problems), None)

    def has_message(self, title: str) -> bool:
        return any(title in entry.note.messages for entry in self._entries)

    def add(self, unit: NalUnit, note: UnitNote[Any, Any], problems: Sequence[Problem]) -> None:
        self._entries.append(_Entry(unit, note, problems))

    def hand_over(self, picture: NotedPicture) -> None:
        picture.units += self._take(len(self._entries), picture, "")

    def set_aside_unreadable(self, neighbour: NotedPicture, side: str) -> None:
        """At the border of two pictures, refused slices are what is left of one between them."""
        end = max(
            (n + 1 for n, entry in enumerate(self._entries) if entry.is_refused_slice), default=0
        )
        while 0 < end < len(self._entries) and not self._entries[end].has_type(self._openers):
            end += 1
        neighbour.stray_units += self._take(end, neighbour, f"a picture {side} it is unreadable: ")

    def leave_with(self, stranger: NotedPicture) -> None:
        """For want of a picture in their own layer. Their faults are no concern of another's."""
        self._entries = [entry._replace(problems=[]) for entry in self._entries]
        stranger.stray_units += self._take(len(self._entries), stranger, "")

    def _take(self, count: int, picture: NotedPicture, context: str) -> list[NalUnit]:
        taken, self._entries = self._entries[:count], self._entries[count:]
        for unit, note, problems in taken:
            picture.notes[unit.offset] = note
            if unit.junk:
                message = f"{unit.junk} bytes belong to no NAL unit"
                picture.problems.append(Problem(message, unit.offset))
            for problem in problems:
                picture.problems.append(replace(problem, message=context + problem.message))
        return [entry.unit for entry in taken]
