"""NAL units whose picture is not yet known (clause 7.4.2.4.4)."""

from dataclasses import replace
from typing import NamedTuple

from codec.bytestream import NalUnit
from codec.errors import Problem
from codec.hevc.headers.nal import ACCESS_UNIT_OPENERS, NalHeader, NalType
from codec.hevc.picture import CodedHevcPicture


class _Entry(NamedTuple):
    unit: NalUnit
    nal: NalHeader | None  # None if even that cannot be read
    refusal: Problem | None

    @property
    def is_refused_slice(self) -> bool:
        return bool(self.refusal and self.nal and self.nal.is_slice)

    @property
    def opens_access_unit(self) -> bool:
        return bool(self.nal and self.nal.layer == 0 and self.nal.type in ACCESS_UNIT_OPENERS)


class PendingUnits:
    """They belong to the next picture, unless another slice of the current one follows."""

    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    def __bool__(self) -> bool:
        return bool(self._entries)

    def add(self, unit: NalUnit, nal: NalHeader | None, refusal: Problem | None) -> None:
        self._entries.append(_Entry(unit, nal, refusal))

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

    def why_no_picture(self) -> str:
        if not self._entries:
            return "not an HEVC byte stream: it has no start code (00 00 01)"
        headers = [(entry.nal, entry.refusal) for entry in self._entries if entry.nal]
        if not any(
            nal.type in (NalType.VPS_NUT, NalType.SPS_NUT) and nal.temporal_id == nal.layer == 0
            for nal, _ in headers
        ):
            return (
                "not an HEVC byte stream, or one without its parameter sets: it has no VPS or SPS"
            )
        if refusal := next((refusal for _, refusal in headers if refusal), None):
            return f"no HEVC picture can be read: {refusal}"
        if any(nal.is_slice for nal, _ in headers):
            return "the stream has no base layer, and only the base layer can be decoded"
        return "the file is cut short or holds no video: it ends before its first HEVC slice"

    def _take(self, count: int, picture: CodedHevcPicture, context: str) -> list[NalUnit]:
        taken, self._entries = self._entries[:count], self._entries[count:]
        for unit, _, refusal in taken:
            if unit.junk:
                message = f"{unit.junk} bytes belong to no NAL unit"
                picture.problems.append(Problem(message, unit.offset))
            if refusal:
                picture.problems.append(replace(refusal, message=context + refusal.message))
                picture.refused.add(unit.offset)
        return [entry.unit for entry in taken]
