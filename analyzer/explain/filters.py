"""What the loop filters decided at a block."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from analyzer.colour import component_names
from analyzer.explain.what_if import explainer_of
from analyzer.scene import Scene
from codec.explanations import Box
from codec.picture import SAO_EDGE_ANGLES, SAO_MERGES, SAO_TYPES, Rows
from codec.recordings import EDGE_FILTERS, EDGE_REASONS

PIECE = 4  # luma samples along an edge that share their decisions
SIDES = ("left", "top", "right", "bottom")
EDGE_CATEGORIES = ("valley", "concave corner", "convex corner", "peak")
BANDS = 32


@dataclass(frozen=True, slots=True)
class EdgeRun:
    """Pieces in a row with the same decisions. Thresholds are None where none were needed."""

    side: str
    x: int  # of the first sample right of or below the edge
    y: int
    length: int
    strength: int
    reason: str
    qp: int
    alpha: int | None
    beta: int | None
    tc: tuple[int, ...] | None  # by component
    activity: tuple[int, ...] | None  # of each piece
    filter: str
    reach: tuple[int, int]  # how many samples the luma filter may change before and after it

    @property
    def is_upright(self) -> bool:
        return self.side in ("left", "right")

    @property
    def decision(self) -> str:
        if self.beta is None:
            return "not filtered"
        if self.filter == "none" and self.activity and self.tc and not self.tc[0]:
            return "not filtered, as tC is 0"
        text = "not filtered"
        if self.filter != "none":
            text = f"{self.filter}, {self.reach[0]} + {self.reach[1]}"
        if self.activity:
            low, high = min(self.activity), max(self.activity)
            span = f"{low}" if low == high else f"{low} to {high}"
            text += f" (d {span} {'<' if high < self.beta else '≥'} β)"
        return text


@dataclass(frozen=True, slots=True)
class SaoCategory:
    name: str
    offset: int
    samples: int


@dataclass(frozen=True, slots=True)
class SaoComponent:
    component: str
    type: str
    sao_class: int | None  # the band position or the edge class
    categories: tuple[SaoCategory, ...]
    samples: int  # of the whole CTU

    @property
    def title(self) -> str:
        if self.sao_class is None:
            return f"{self.component}: off"
        if self.type == "band":
            return f"{self.component}: band offset from band {self.sao_class}"
        angle = SAO_EDGE_ANGLES[self.sao_class]
        return f"{self.component}: edge offset, class {self.sao_class} ({angle}°)"


@dataclass(frozen=True, slots=True)
class Sao:
    merge: str
    bits: float
    components: tuple[SaoComponent, ...]

    @property
    def origin(self) -> str:
        if self.merge != SAO_MERGES[0]:
            return f"The CTU merges its parameters {self.merge}, for {self.bits:.1f} bits."
        if self.bits:
            return f"The CTU sends its own parameters, for {self.bits:.1f} bits."
        return "SAO is off in this slice."


def edges_around(scene: Scene, box: Box) -> tuple[EdgeRun, ...]:
    """A side that deblocking does not look at has none."""
    edges, (x, y, width, height) = scene.stages.edges, box
    components = 1 if scene.parsed.chroma_plane_tables else len(scene.planes)
    has_activity = bool(edges["activity"].any())  # A standard with alpha measures none.
    is_near = (edges["y"] >= y) & (edges["y"] <= y + height)
    edges = edges[is_near & (edges["x"] >= x) & (edges["x"] <= x + width)]
    upright = edges[(edges["vertical"] != 0) & (edges["y"] < y + height)]
    level = edges[(edges["vertical"] == 0) & (edges["x"] < x + width)]
    pieces = (
        upright[upright["x"] == x],
        level[level["y"] == y],
        upright[upright["x"] == x + width],
        level[level["y"] == y + height],
    )
    return tuple(
        _run(side, list(alike), components, has_activity)
        for side, rows in zip(SIDES, pieces, strict=True)
        for _, alike in groupby(enumerate(_in_order(rows)), _decisions)
    )


def _in_order(pieces: Rows) -> Rows:
    return pieces[np.lexsort((pieces["x"], pieces["y"]))]


def _decisions(numbered: tuple[int, Any]) -> tuple[Any, ...]:
    """What the pieces of a run share. The first keeps a run from spanning a gap."""
    place, piece = numbered
    names = ("strength", "reason", "filter", "p_samples", "q_samples", "qp", "alpha", "beta", "tc")
    start = int(piece["x"]) + int(piece["y"]) - PIECE * place
    return start, piece["activity"] < piece["beta"], *(piece[name].tolist() for name in names)


def _run(
    side: str, numbered: list[tuple[int, Any]], components: int, has_activity: bool
) -> EdgeRun:
    first = numbered[0][1]
    is_tested, has_alpha = bool(first["strength"]), bool(first["alpha"])
    activity = tuple(int(piece["activity"]) for _, piece in numbered)
    return EdgeRun(
        side,
        int(first["x"]),
        int(first["y"]),
        PIECE * len(numbered),
        int(first["strength"]),
        EDGE_REASONS[first["reason"]],
        int(first["qp"]),
        int(first["alpha"]) if has_alpha else None,
        int(first["beta"]) if is_tested else None,
        tuple(first["tc"][:components].tolist()) if is_tested else None,
        activity if is_tested and has_activity else None,
        EDGE_FILTERS[first["filter"]],
        (int(first["p_samples"]), int(first["q_samples"])),
    )


def sao_of(scene: Scene, address: int) -> Sao | None:
    """None in a standard without it."""
    if scene.stages.before_sao is None:
        return None
    ctu = scene.parsed.tables.ctus[address]
    count = 1 if scene.parsed.chroma_plane_tables else len(scene.planes)
    components = tuple(_sao_component(scene, address, component) for component in range(count))
    return Sao(SAO_MERGES[ctu["sao_merge"]], float(ctu["sao_bits"].sum()), components)


def _sao_component(scene: Scene, address: int, component: int) -> SaoComponent:
    ctu, sequence = scene.parsed.tables.ctus[address], scene.parsed.coded.sequence
    width = min(sequence.ctu_size, sequence.format.width - int(ctu["x"]))
    height = min(sequence.ctu_size, sequence.format.height - int(ctu["y"]))
    samples = width * height >> sum(sequence.format.subsampling(component))
    name, kind = component_names(sequence)[component], SAO_TYPES[ctu["sao_type"][component]]
    if kind == "off":
        return SaoComponent(name, kind, None, (), samples)
    sao_class, names = int(ctu["sao_class"][component]), list(EDGE_CATEGORIES)
    if kind == "band":
        step = (1 << sequence.format.bit_depths[component]) // BANDS
        starts = [(sao_class + index) % BANDS * step for index in range(4)]
        names = [f"values {start} to {start + step - 1}" for start in starts]
    counts = explainer_of(scene).sao_counts(address, component)
    categories = map(SaoCategory, names, ctu["sao_offsets"][component].tolist(), counts)
    return SaoComponent(name, kind, sao_class, tuple(categories), samples)
