"""Sums of the slice data's bits by slice type, block size and component."""

from collections.abc import Iterator

import numpy as np

from codec.picture import COMPONENTS, SLICE_TYPES, ParsedPicture, Rows
from codec.tally import ElementNames, Tally

SPLIT_TITLES = {
    "slice_type": "Slice type",
    "temporal_id": "Temporal layer",
    "size": "Block size",
    "component": "Component",
    "layer": "Layer",
}
NO_PART = "none"
PICTURES_AT_ONCE = 128
FIGURES = ("bits", "count", "context_bins", "bypass_bins")
# The label of each value that a column of the decoder's rows can have.
LABELS = {
    "slice_type": SLICE_TYPES,
    "size": (NO_PART, *map(str, range(1, 65))),
    "component": COMPONENTS,
}


class Splits:
    """Pictures are summed in batches, as a numpy call costs more than one picture's few rows."""

    def __init__(self) -> None:
        self._names: ElementNames = ()
        self._waiting: list[Rows] = []
        self._sums: dict[str, Rows] = {}  # by column: figure, value of that column, element

    def add(self, parsed: ParsedPicture) -> None:
        self._names = parsed.element_names
        self._waiting.append(parsed.splits)
        if len(self._waiting) == PICTURES_AT_ONCE:
            self._sum_waiting()

    def parts(self, column: str, whole: Tally) -> dict[str, Tally]:
        """What `whole` has beyond the slice data is the last part, so that the parts add up."""
        rest = Tally()
        rest.merge(whole)
        parts: dict[str, Tally] = {}
        for label, element, (bits, *counts) in self._entries(column):
            if label != NO_PART:
                name, group = self._names[element]
                parts.setdefault(label, Tally()).add(name, group, bits, *map(int, counts))
                rest.add(name, group, -bits, *(-int(count) for count in counts))
        parts[NO_PART] = Tally()
        parts[NO_PART].merge(rest)  # This leaves out the elements of which none remain.
        return parts

    def _entries(self, column: str) -> Iterator[tuple[str, int, list[float]]]:
        self._sum_waiting()
        if (sums := self._sums.get(column)) is not None:
            for value, element in np.argwhere(sums[FIGURES.index("count")]).tolist():
                yield LABELS[column][value], element, sums[:, value, element].tolist()

    def _sum_waiting(self) -> None:
        if not self._waiting:
            return
        rows = np.frombuffer(
            b"".join(map(np.ndarray.tobytes, self._waiting)), self._waiting[0].dtype
        )
        self._waiting.clear()
        figures = [rows[name].astype(np.float64) for name in FIGURES]
        for column, labels in LABELS.items():
            shape = len(labels), len(self._names)
            keys = np.ravel_multi_index((rows[column], rows["element"]), shape)
            sums = [np.bincount(keys, figure, shape[0] * shape[1]) for figure in figures]
            self._sums[column] = self._sums.get(column, 0) + np.reshape(sums, (-1, *shape))
