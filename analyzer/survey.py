"""The window's statistics: the tables of `stats`, and bits by group for each picture."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from analyzer.decoder import Decoder
from analyzer.layers import bits_by_layer
from analyzer.open_file import OpenFile
from analyzer.rows import from_columns, rounded
from analyzer.statistics import Statistics
from codec.picture import ParsedPicture, Rows
from codec.tally import Group

OVER_TIME, BY_LAYER = "Groups over time", "Bits by layer"
REPORT_INTERVAL = 0.7  # seconds


class Survey:
    def __init__(self, file: OpenFile, count: int = 1) -> None:
        """`count` is the most pictures that will be added."""
        self._file, self._statistics = file, Statistics(file.standard)
        self._numbers, self._groups = np.zeros(count, int), np.zeros((count, len(Group)))
        self._layers = Counter[int]()
        self.pictures = 0

    def add(self, parsed: ParsedPicture) -> None:
        """Only its own layer is counted, as in the caption, the timeline and the heat maps."""
        self._statistics.add(replace(parsed, other_layer_elements=dict))
        sums = [0.0] * len(Group)
        for total in parsed.elements:
            sums[total.group] += total.bits
        self._numbers[self.pictures], self._groups[self.pictures] = parsed.coded.number, sums
        self.pictures += 1
        if parsed.coded.declared_layers:
            self._layers.update(bits_by_layer(self._file, [parsed.coded]))

    def tables(self) -> dict[str, Rows]:
        tables, groups = self._statistics.tables(), self._groups[: self.pictures]
        used = {group.label: rounded(groups[:, group]) for group in Group if groups[:, group].any()}
        over_time = from_columns(
            picture=self._numbers[: self.pictures],
            bits=groups.sum(axis=1).round().astype(int),
            **used,
        )
        front = {title: tables[title] for title in ("Elements", "Groups")} | {OVER_TIME: over_time}
        if self._layers:
            layers, bits = np.array(sorted(self._layers.items())).T
            front[BY_LAYER] = from_columns(
                layer=layers.astype(str), bits=bits, share=bits / bits.sum()
            )
        return {title: _figures_first(rows) for title, rows in (front | tables).items()}


def _figures_first(rows: Rows) -> Rows:
    """The label, then what matters most, as the window's table is narrow."""
    names = rows.dtype.names or ()
    leading = [name for name in ("bits", "share", "count") if name in names]
    ordered: Rows = rows[list(dict.fromkeys([names[0], *leading, *names]))]
    return ordered


def index_all(file: OpenFile, progress: Callable[[int, int], None]) -> None:
    """Unlike `index.all`, it can be cancelled."""
    while file.index.reach(len(file.index.known)):
        progress(0, 0)


def survey_pictures(
    file: OpenFile, pictures: range | None, progress: Callable[[int, int], None]
) -> Iterator[tuple[int, dict[str, Rows]]]:
    """The tables so far, now and then and at the end, with the number of pictures in them."""
    if pictures is None:
        index_all(file, progress)
    numbers = pictures or range(len(file.index.known))
    survey, reported = Survey(file, len(numbers)), time.monotonic()

    def is_cancelled() -> bool:
        progress(survey.pictures, len(numbers))
        return False

    with closing(Decoder(file.standard, file.index.known).run(numbers, False, is_cancelled)) as run:
        for decoded in run:
            survey.add(decoded.parsed)
            if time.monotonic() > reported + REPORT_INTERVAL:
                yield survey.pictures, survey.tables()
                reported = time.monotonic()
    yield survey.pictures, survey.tables()
