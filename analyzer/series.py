"""A row for each picture, from the index alone: what the timeline draws."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.picture import CodedPicture, Rows

PICTURE_KINDS = ("random access", "I", "P", "B")
KIND_OF_TYPE = {"I": 1, "SI": 1, "P": 2, "SP": 2, "B": 3}
ROW = np.dtype(
    [
        ("bits", np.int64),
        ("poc", np.int64),
        ("output_index", np.int32),  # -1 if it is not output, or not yet
        ("units", np.int32),
        ("qp", np.int16),
        ("kind", np.int8),
        ("damaged", np.bool_),
    ]
)
UNSETTLED = 64  # the last pictures, which may get their output index only from later ones


@dataclass(frozen=True)
class Series:
    rows: Rows = field(default_factory=lambda: np.empty(0, ROW))  # in decoding order
    complete: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    def extended(self, pictures: Sequence[CodedPicture], complete: bool) -> "Series":
        """For an index that has grown."""
        kept = self.rows[: max(len(self) - UNSETTLED, 0)]
        fresh = np.array([_row(picture) for picture in pictures[len(kept) :]], ROW)
        return Series(np.concatenate([kept, fresh]), complete)

    @cached_property
    def output_order(self) -> NDArray[np.intp]:
        """Picture numbers. One that is not output follows all those decoded before it."""
        indices = self.rows["output_index"]
        keys = np.where(indices >= 0, indices, np.maximum.accumulate(indices))
        return np.argsort(keys, kind="stable")

    @cached_property
    def output_places(self) -> NDArray[np.intp]:
        """Where each picture stands in `output_order`."""
        places = np.empty_like(self.output_order)
        places[self.output_order] = np.arange(len(self))
        return places

    def step(self, picture: int, by: int, in_output_order: bool) -> int:
        """The picture so many places on, as far as the series goes."""
        last = max(len(self) - 1, picture)
        if not in_output_order or picture >= len(self):
            return min(max(picture + by, 0), last)
        return int(self.output_order[min(max(self.output_places[picture] + by, 0), last)])

    def with_poc(self, poc: int, near: int) -> int | None:
        """Counts start again in each sequence, so of several pictures the nearest is taken."""
        found = np.flatnonzero(self.rows["poc"] == poc)
        if not len(found):
            return None
        return int(found[np.abs(found - near).argmin()])

    def largest(self) -> int:
        return int(self.rows["bits"].argmax()) if len(self) else 0


def _row(picture: CodedPicture) -> tuple[Any, ...]:
    return (
        picture.bits,
        picture.poc,
        -1 if picture.output_index is None else picture.output_index,
        len(picture.units) + len(picture.stray_units),
        picture.qp,
        0 if picture.random_access else KIND_OF_TYPE[picture.slice_type],
        bool(picture.problems),
    )


def peaks(values: NDArray[Any], columns: int) -> NDArray[np.intp]:
    """The place of the largest value in each of at most `columns` runs of about equal length."""
    if len(values) <= columns:
        return np.arange(len(values))
    starts = np.arange(columns) * len(values) // columns
    tops = np.maximum.reduceat(values, starts).repeat(np.diff(starts, append=len(values)))
    places = np.flatnonzero(values == tops)
    return places[np.searchsorted(places, starts)]


def hierarchy_levels(pictures: Sequence[CodedPicture], numbers: Iterable[int]) -> dict[int, int]:
    """A picture between two of its references lies one level below the lower of the nearest two."""
    levels: dict[int, int] = {}

    def level_of(number: int, patience: int = 8) -> int:
        if number not in levels:
            picture = pictures[number]
            used = [pictures[n] for n in picture.needs_samples_of]
            before = max((p for p in used if p.poc < picture.poc), key=_poc, default=None)
            after = min((p for p in used if p.poc > picture.poc), key=_poc, default=None)
            level = 0
            if before and after and patience:
                level = 1 + max(level_of(p.number, patience - 1) for p in (before, after))
            levels[number] = max(level, picture.temporal_id)
        return levels[number]

    return {number: level_of(number) for number in sorted(numbers)}


def _poc(picture: CodedPicture) -> int:
    return picture.poc
