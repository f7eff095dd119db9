"""Sums over pictures, from the parse pass alone. docs/statistics.md says what each one means."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from analyzer.histograms import HISTOGRAMS
from analyzer.rows import ABSENT, BIT_DECIMALS, as_dicts, from_records
from analyzer.splits import SPLIT_TITLES, Splits
from codec.census import Census
from codec.picture import ParsedPicture, Rows
from codec.standard import Standard
from codec.tally import Tally

OTHER_LAYERS = "other layers"
AREA_SHARES = ("pred_mode", "part_mode", "cu_size", "tu_size")
# The labels of a row, at each level of detail.
LEVELS = {"totals": (), "groups": ("group",), "elements": ("element", "group")}
FIGURES = {"count": int, "bits": float, "share": float, "context_bins": int, "bypass_bins": int}
ONE_TABLE: dict[str, type] = {
    **dict.fromkeys(("file", "kind", "split", "part", "name", "group"), str),
    **FIGURES,
    "area": int,
}


class Statistics:
    def __init__(self, standard: Standard) -> None:
        self._standard = standard
        self.pictures = 0
        self._by_temporal_id: dict[int, Tally] = defaultdict(Tally)
        self._layer = 0
        self._other_layers: dict[int, Tally] = defaultdict(Tally)
        self._splits = Splits()
        self._census = Census()

    def add(self, parsed: ParsedPicture) -> None:
        self.pictures += 1
        self._layer, own = parsed.coded.layer, self._by_temporal_id[parsed.coded.temporal_id]
        own.merge(parsed.elements)
        own.merge(parsed.stray_elements)
        for layer, tally in parsed.other_layer_elements().items():
            self._other_layers[layer].merge(tally)
        self._splits.add(parsed)
        self._census.add(parsed)

    def tables(self) -> dict[str, Rows]:
        """All tables that have rows, by title. Each has its labels first, and a `share`."""
        titled = {"Groups": self.groups(), "Elements": self.elements()}
        for by, title in SPLIT_TITLES.items():
            if by != "layer" or self._other_layers:
                titled[f"Bits by {title.lower()}"] = self.split(by)
        titled |= {entry.title: self.histogram(name) for name, entry in HISTOGRAMS.items()}
        return {title: rows for title, rows in titled.items() if len(rows)}

    def elements(self) -> Rows:
        return _figures({"": self._whole()}, "elements")

    def groups(self) -> Rows:
        return _figures({"": self._whole()}, "groups")

    def split(self, by: str, level: str = "totals") -> Rows:
        """`by` is a key of SPLIT_TITLES, and `level` one of LEVELS."""
        return _figures(self._parts(by), level, by)

    def histogram(self, name: str) -> Rows:
        entry, found = HISTOGRAMS[name], self._census.histogram(name)
        if all(value == entry.unused for value, _, _ in found):
            found = []
        weights = [area if entry.by_area else count for _, count, area in found]
        total = sum(weights)
        records = (
            (entry.label(value, self._standard), count, area, weight / total)
            for (value, count, area), weight in zip(found, weights, strict=True)
        )
        return from_records(records, value=str, count=int, area=int, share=float)

    def report(self) -> dict[str, Any]:
        histograms = {name: as_dicts(self.histogram(name)) for name in HISTOGRAMS}
        parts = {by: self._parts(by) for by in SPLIT_TITLES}
        return {
            "pictures": self.pictures,
            "bits": round(self._whole().bits),
            "groups": [
                {"group": row["group"], "bits": row["bits"], **row}
                for row in as_dicts(self.groups())
            ],
            "elements": as_dicts(self.elements()),
            "area_shares": {
                name: {row["value"]: row["share"] for row in histograms[name]}
                for name in AREA_SHARES
            },
            "splits": {
                by: {level: as_dicts(_figures(parts[by], level, by)) for level in LEVELS}
                for by in SPLIT_TITLES
            },
            "histograms": histograms,
        }

    def _whole(self) -> Tally:
        return _sum([*self._by_temporal_id.values(), *self._other_layers.values()])

    def _parts(self, by: str) -> dict[str, Tally]:
        own = _sum(self._by_temporal_id.values())
        if by == "layer":
            return _by_number({**self._other_layers, self._layer: own})
        is_temporal = by == "temporal_id"
        parts = _by_number(self._by_temporal_id) if is_temporal else self._splits.parts(by, own)
        return parts | {OTHER_LAYERS: _sum(self._other_layers.values())}


def _sum(tallies: Iterable[Tally]) -> Tally:
    total = Tally()
    for tally in tallies:
        total.merge(tally)
    return total


def _by_number(tallies: Mapping[int, Tally]) -> dict[str, Tally]:
    return {str(number): tallies[number] for number in sorted(tallies)}


def _figures(parts: Mapping[str, Tally], level: str, by: str = "") -> Rows:
    """Part by part, the costliest first. A share is of the bits of all parts."""
    all_bits, records = sum(tally.bits for tally in parts.values()), []
    for part, tally in parts.items():
        sums: dict[tuple[str, ...], list[float]] = defaultdict(lambda: [0, 0, 0, 0])
        for total in tally:
            figures = sums[(total.element, total.group.label)[2 - len(LEVELS[level]) :]]
            figures[0] += total.count
            figures[1] += total.bits
            figures[2] += total.context_bins
            figures[3] += total.bypass_bins
        for key, (count, bits, *bins) in sorted(sums.items(), key=lambda s: (-s[1][1], s[0])):
            shown = count, round(bits, BIT_DECIMALS), bits / all_bits, *bins
            records.append((part,) * bool(by) + key + shown)
    names = [by] * bool(by) + list(LEVELS[level])
    return from_records(records, **dict.fromkeys(names, str), **FIGURES)


def as_one_table(report: Mapping[str, Any]) -> Rows:
    """All figures of a file's report, in columns that the reports of other files share."""
    blanks = {str: "", int: ABSENT, float: float("nan")}
    records = (
        [row.get(name, blanks[kind]) for name, kind in ONE_TABLE.items()]
        for row in ({"file": report["file"], **row} for row in _flattened(report))
    )
    return from_records(records, **ONE_TABLE)


def _flattened(report: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    for by, levels in {"": report, **report["splits"]}.items():
        for level in LEVELS:
            for row in levels.get(level, ()):
                name = row.get("element", row.get("group", ""))
                yield row | {"kind": level[:-1], "split": by, "part": row.get(by, ""), "name": name}
    for histogram, rows in report["histograms"].items():
        yield from (row | {"kind": histogram, "name": row["value"]} for row in rows)
