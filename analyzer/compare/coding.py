"""How two streams code the same frames differently: bits, QP and partitioning."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.layers import unneeded_layers
from analyzer.rows import as_dicts, from_records, rounded
from codec.picture import CU_GRID, ParsedPicture, Rows
from codec.tally import Tally


@dataclass(frozen=True, slots=True)
class CodingMaps:
    """An entry for each square of CU_GRID samples of the cropped frame."""

    decoded: NDArray[np.bool_]  # in both; the other maps hold only there
    qp: tuple[NDArray[Any], NDArray[Any]]
    partition_differs: NDArray[np.bool_]  # the CU's place, size or part_mode
    mode_differs: NDArray[np.bool_]  # intra, inter or skip

    @classmethod
    def of(cls, a: ParsedPicture, b: ParsedPicture) -> "CodingMaps":
        """The two have the same size after cropping."""
        (in_a, cus_a), (in_b, cus_b) = _cus_over_frame(a), _cus_over_frame(b)
        decoded = in_a & in_b
        shape = [cus_a[name] != cus_b[name] for name in ("x", "y", "size", "part_mode")]
        return cls(
            decoded,
            (cus_a["qp"], cus_b["qp"]),
            decoded & np.logical_or.reduce(shape),
            decoded & (cus_a["pred_mode"] != cus_b["pred_mode"]),
        )


def _cus_over_frame(parsed: ParsedPicture) -> tuple[NDArray[np.bool_], dict[str, NDArray[Any]]]:
    picture_format = parsed.coded.sequence.format
    left, _, top, _ = picture_format.crop
    width, height = picture_format.cropped_size
    xs, ys = np.arange(left, left + width, CU_GRID), np.arange(top, top + height, CU_GRID)
    rows = parsed.tables.cu_at[np.ix_(ys // CU_GRID, xs // CU_GRID)]
    origins = {"x": left, "y": top, "size": 0, "part_mode": 0, "pred_mode": 0, "qp": 0}
    return rows >= 0, {
        name: np.append(parsed.tables.cus[name].astype(int) - origin, 0)[rows]
        for name, origin in origins.items()
    }


@dataclass(frozen=True, slots=True)
class FrameCoding:
    """QPs are means over the area, and the last three are shares of it."""

    frame: int
    bits_a: int
    bits_b: int
    qp_a: float
    qp_b: float
    qp_differs: float
    partition_differs: float
    mode_differs: float


class CodingDifferences:
    def __init__(self) -> None:
        self.frames: list[FrameCoding] = []
        self._tallies = Tally(), Tally()

    def add_bits(self, a: ParsedPicture, b: ParsedPicture) -> None:
        """What it takes to decode them: their layer, and those that it is predicted from."""
        for parsed, total in zip((a, b), self._tallies, strict=True):
            unneeded = unneeded_layers(parsed.coded)
            others = parsed.other_layer_elements().items()
            needed = (tally for layer, tally in others if layer not in unneeded)
            for tally in (parsed.elements, parsed.stray_elements, *needed):
                total.merge(tally)

    def add_blocks(self, index: int, a: ParsedPicture, b: ParsedPicture) -> None:
        maps = CodingMaps.of(a, b)
        if maps.decoded.any():
            qp_a, qp_b = maps.qp
            values = (qp_a, qp_b, qp_a != qp_b, maps.partition_differs, maps.mode_differs)
            means = (float(value[maps.decoded].mean()) for value in values)
            self.frames.append(FrameCoding(index, a.coded.bits, b.coded.bits, *means))

    @property
    def bits(self) -> tuple[int, int]:
        return round(self._tallies[0].bits), round(self._tallies[1].bits)

    def bits_by(self, label: str) -> Rows:
        """By `element` or by `group`, the greatest difference first. That is B less A."""
        sums: dict[str, list[float]] = {}
        for side, tally in enumerate(self._tallies):
            for total in tally:
                name = total.element if label == "element" else total.group.label
                sums.setdefault(name, [0.0, 0.0])[side] += total.bits
        records: list[tuple[Any, ...]]
        records = [(name, *rounded([a, b, b - a])) for name, (a, b) in sums.items()]
        records.sort(key=lambda record: (-abs(record[3]), record[0]))
        return from_records(records, **{label: str}, bits_a=float, bits_b=float, difference=float)

    def means(self) -> dict[str, float]:
        names = ("qp_a", "qp_b", "qp_differs", "partition_differs", "mode_differs")
        return {
            name: sum(getattr(frame, name) for frame in self.frames) / len(self.frames)
            for name in names
            if self.frames
        }

    def report(self) -> dict[str, Any]:
        return {
            "bits_a": self.bits[0],
            "bits_b": self.bits[1],
            **self.means(),
            "groups": as_dicts(self.bits_by("group")),
            "elements": as_dicts(self.bits_by("element")),
            "frames": [asdict(frame) for frame in self.frames],
        }
