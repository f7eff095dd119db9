"""The list of a stream's NAL units."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from codec.header_tree import UnitInfo, UnitKind
from codec.picture import CodedPicture, Rows
from codec.standard import Standard

ROW = np.dtype(
    [("offset", np.int64), ("size", np.int32), ("picture", np.int32), ("sort", np.int32)]
)


class Sort(NamedTuple):
    """What many units have in common."""

    name: str
    type: int
    kind: UnitKind
    layer: int
    temporal_id: int
    detail: str

    def matches(self, words: Sequence[str]) -> bool:
        """A type's number, `layer=1` and `tid=2` are exact; other words are sought."""
        exact = {str(self.type), f"layer={self.layer}", f"tid={self.temporal_id}"}
        text = f"{self.name} {self.kind} {self.detail}".lower()
        return all(word in (exact if word.isdecimal() or "=" in word else text) for word in words)


@dataclass(frozen=True)
class UnitList:
    rows: Rows = field(default_factory=lambda: np.empty(0, ROW))
    sorts: tuple[Sort, ...] = ()
    pictures: int = 0  # how many it covers

    def extended(self, standard: Standard, pictures: Sequence[CodedPicture]) -> "UnitList":
        """With the units of the pictures that follow those it has."""
        sorts, fresh = {sort: number for number, sort in enumerate(self.sorts)}, []
        for picture in pictures:
            for info in standard.units(picture):
                sort = Sort(
                    info.name, info.type, info.kind, info.layer, info.temporal_id, info.detail
                )
                number = sorts.setdefault(sort, len(sorts))
                fresh.append((info.unit.offset, info.unit.size, picture.number, number))
        rows = np.concatenate([self.rows, np.array(fresh, ROW)])
        return UnitList(rows, tuple(sorts), self.pictures + len(pictures))

    def matching(self, text: str) -> NDArray[np.intp]:
        """The places of the units that have all the words. Commas separate alternatives."""
        choices = [part.split() for part in text.lower().split(",") if part.strip()] or [[]]
        wanted = np.array([any(map(sort.matches, choices)) for sort in self.sorts], bool)
        return np.flatnonzero(wanted[self.rows["sort"]])


def unit_at(standard: Standard, picture: CodedPicture, offset: int | None) -> UnitInfo:
    """The picture's unit at that offset, or else its first slice."""
    infos = standard.units(picture)
    slices = [i for i in infos if i.kind == UnitKind.SLICE and i.layer == picture.layer]
    return next((info for info in infos if info.unit.offset == offset), (slices or infos)[0])
