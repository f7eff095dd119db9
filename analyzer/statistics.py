"""Sums over pictures, from the parse pass alone."""

from collections import Counter
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.tables import BIT_DECIMALS
from codec.picture import PRED_MODES, ParsedPicture, Rows
from codec.standard import Standard
from codec.tally import Tally


class Statistics:
    def __init__(self, standard: Standard) -> None:
        self._standard = standard
        self._pictures = 0
        self._elements = Tally()
        self._areas: dict[str, Counter[int]] = {
            name: Counter() for name in ("pred_mode", "part_mode", "cu_size", "tu_size")
        }

    def add(self, parsed: ParsedPicture) -> None:
        self._pictures += 1
        parsed.tally_into(self._elements)
        cus, tus = parsed.tables.cus, parsed.tables.tus
        self._add_areas("pred_mode", cus, cus["pred_mode"])
        self._add_areas("part_mode", cus, cus["part_mode"])
        self._add_areas("cu_size", cus, cus["size"])
        self._add_areas("tu_size", tus, tus["size"])

    def report(self) -> dict[str, Any]:
        groups: dict[str, float] = {}
        for total in self._elements:
            groups[total.group.label] = groups.get(total.group.label, 0) + total.bits
        return {
            "pictures": self._pictures,
            "bits": round(self._elements.bits),
            "groups": [
                {"group": group, "bits": round(bits, BIT_DECIMALS)}
                for group, bits in sorted(groups.items(), key=lambda item: -item[1])
            ],
            "elements": [
                asdict(total)
                | {"group": total.group.label, "bits": round(total.bits, BIT_DECIMALS)}
                for total in self._elements.costliest_first()
            ],
            "area_shares": {
                "pred_mode": self._shares("pred_mode", PRED_MODES.__getitem__),
                "part_mode": self._shares("part_mode", self._standard.part_modes.__getitem__),
                "cu_size": self._shares("cu_size", str),
                "tu_size": self._shares("tu_size", str),
            },
        }

    def _add_areas(self, name: str, blocks: Rows, values: NDArray[Any]) -> None:
        areas = np.bincount(values, np.square(blocks["size"], dtype=np.float64))
        self._areas[name].update({int(value): int(areas[value]) for value in np.flatnonzero(areas)})

    def _shares(self, name: str, label: Callable[[int], str]) -> dict[str, float]:
        areas = self._areas[name]
        return {label(value): area / areas.total() for value, area in sorted(areas.items())}
