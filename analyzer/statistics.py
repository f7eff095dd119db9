"""Sums over pictures, from the parse pass alone. docs/statistics.md says what each one means."""

from typing import Any

import numpy as np

from analyzer import tables
from analyzer.histograms import HISTOGRAMS
from analyzer.rows import as_dicts, from_columns, from_records, rounded
from codec.census import Census
from codec.picture import ParsedPicture, Rows
from codec.standard import Standard
from codec.tally import Tally

AREA_SHARES = ("pred_mode", "part_mode", "cu_size", "tu_size")


class Statistics:
    def __init__(self, standard: Standard) -> None:
        self._standard = standard
        self.pictures = 0
        self._elements = Tally()
        self._census = Census()

    def add(self, parsed: ParsedPicture) -> None:
        self.pictures += 1
        parsed.tally_into(self._elements)
        self._census.add(parsed)

    def tables(self) -> dict[str, Rows]:
        """All tables that have rows, by title. Each has its labels first, and a `share`."""
        titled = {"Groups": self.groups(), "Elements": self.elements()}
        titled |= {entry.title: self.histogram(name) for name, entry in HISTOGRAMS.items()}
        return {title: rows for title, rows in titled.items() if len(rows)}

    def elements(self) -> Rows:
        rows = tables.elements(self._elements)
        return from_columns(
            **{name: rows[name] for name in ("element", "group", "count", "bits")},
            share=rows["bits"] / self._elements.bits,
        )

    def groups(self) -> Rows:
        rows = self.elements()
        names, which = np.unique(rows["group"], return_inverse=True)
        bits = np.bincount(which, rows["bits"])
        groups = from_columns(group=names, bits=rounded(bits), share=bits / self._elements.bits)
        return groups[np.argsort(-bits)]

    def histogram(self, name: str) -> Rows:
        entry, found = HISTOGRAMS[name], self._census.histogram(name)
        if name.startswith("sao") and not any(value for value, _, _ in found):
            found = []  # The tool is not in use, or the standard has none.
        weights = [area if entry.by_area else count for _, count, area in found]
        total = sum(weights)
        records = (
            (entry.label(value, self._standard), count, area, weight / total)
            for (value, count, area), weight in zip(found, weights, strict=True)
        )
        return from_records(records, value=str, count=int, area=int, share=float)

    def report(self) -> dict[str, Any]:
        histograms = {name: as_dicts(self.histogram(name)) for name in HISTOGRAMS}
        return {
            "pictures": self.pictures,
            "bits": round(self._elements.bits),
            "groups": as_dicts(self.groups()),
            "elements": as_dicts(self.elements()),
            "area_shares": {
                name: {row["value"]: row["share"] for row in histograms[name]}
                for name in AREA_SHARES
            },
            "histograms": histograms,
        }
