"""NAL units whose picture is not yet known (clause 7.4.2.4.4)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from codec.bytestream import NalUnit
from codec.errors import Problem
from codec.hevc.headers.nal import ACCESS_UNIT_OPENERS
from codec.hevc.picture import CodedHevcPicture, UnitNote


class _Entry(NamedTuple):
    unit: NalUnit
    note: UnitNote
    problems: Sequence[Problem]

    @property
    def is_refused_slice(self) -> bool:
        return bool(self.note.refused and self.note.nal and self.note.nal.is_slice)

    @property
    def opens_access_unit(self) -> bool:
        return bool(self.note.nal and self.note.nal.type in ACCESS_UNIT_OPENERS)


class PendingUnits:
    """They belong to their layer's next picture, unless a slice of the current one follows."""

    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    def __bool__(self) -> bool:
        return bool(self._entries)

    @property
    def first_problem(self) -> Problem | None:
        return next((problem for entry in self._entries for problem in entry.problems), None)

    def has_message(self, title: str) -> bool:
        return any(title in entry.note.messages for entry in self._entries)

    def add(self, unit: NalUnit, note: UnitNote, problems: Sequence[Problem]) -> None:
        self._entries.append(_Entry(unit, note, problems))

    def hand_over(self, picture: CodedHevcPicture) -> None:
        picture.units += self._take(len(self._entries), picture, "")

    def set_aside_unreadable(self, neighbour: CodedHevcPicture, side: str) -> None:
        """At the border of two pictures, refused slices are what is left of one between them."""
        end = max(
            (n + 1 for n, entry in enumerate(self._entries) if entry.is_refused_slice), default=0
        )
        while 0 < end < len(self._entries) and not self._entries[end].opens_access_unit:
            end += 1
        neighbour.stray_units += self._take(end, neighbour, f"a picture {side} it is unreadable: ")

    def leave_with(self, stranger: CodedHevcPicture) -> None:
        """For want of a picture in their own layer. Their faults are no concern of another's."""
        self._entries = [entry._replace(problems=[]) for entry in self._entries]
        stranger.stray_units += self._take(len(self._entries), stranger, "")

    def _take(self, count: int, picture: CodedHevcPicture, context: str) -> list[NalUnit]:
        taken, self._entries = self._entries[:count], self._entries[count:]
        for unit, note, problems in taken:
            picture.notes[unit.offset] = note
            if unit.junk:
                message = f"{unit.junk} bytes belong to no NAL unit"
                picture.problems.append(Problem(message, unit.offset))
            for problem in problems:
                picture.problems.append(replace(problem, message=context + problem.message))
        return [entry.unit for entry in taken]
