"""Everything that explains the block at one position."""

from dataclasses import dataclass

import numpy as np

from analyzer.block_grids import NumberGrid, coefficient_grids
from analyzer.explain.filters import EdgeRun, Sao, edges_around, sao_of
from analyzer.explain.residual import CodedResidual, residuals_at
from analyzer.explain.what_if import Ranking, explainer_of, rank
from analyzer.inspection import outline_block
from analyzer.overlays.drawing import boxes_of
from analyzer.scene import Scene
from codec.explanations import Box, Derivation, Kind, Prediction
from codec.picture import CU_GRID, PRED_MODES


@dataclass(frozen=True, slots=True)
class Explanation:
    cu_row: int
    cu: Box
    mode: str  # of the CU, in words
    box: Box  # of the prediction block
    prediction: Prediction | None  # None for PCM and for a palette
    palette_size: int | None
    palette: tuple[NumberGrid, ...]  # its entries if it has any, the index map, and luma escapes
    ranking: Ranking | None
    qp: Derivation
    residuals: tuple[CodedResidual, ...]
    filtered: Box  # what its prediction and transform blocks have in common
    edges: tuple[EdgeRun, ...]  # around `filtered`
    sao: Sao | None
    notes: tuple[str, ...]

    @property
    def title(self) -> str:
        x, y, width, height = self.box
        return f"{width}x{height} at {x},{y}: {self.mode}"

    def split_derivations(self) -> tuple[tuple[Derivation, ...], tuple[Derivation, ...]]:
        """Those that lead to its luma prediction, and those of chroma or of a road not taken."""
        derivations = self.prediction.derivations if self.prediction else ()
        count = 1
        if self.ranking and self.ranking.chosen.option.references:
            count = sum(each.chosen is not None for each in derivations) or len(derivations)
        return derivations[:count], derivations[count:]


def explain_block(scene: Scene, x: int, y: int) -> Explanation | None:
    """None outside the picture, and where nothing was decoded."""
    if not (outline := outline_block(scene.standard, scene.parsed, x, y)):
        return None
    tables, explainer = scene.parsed.tables, explainer_of(scene)
    boxes = {section.kind: section.box for section in outline.sections}
    cu_row = int(tables.cu_at[y // CU_GRID, x // CU_GRID])
    cu, box = tables.cus[cu_row], boxes.get("PU", boxes["CU"])
    prediction = ranking = None
    if "PU" in boxes:
        kind: Kind = "intra" if PRED_MODES[cu["pred_mode"]] == "intra" else "inter"
        own = getattr(tables, kind)[cu["first_block"] :][: cu["block_count"]]
        block = int(cu["first_block"] + np.flatnonzero((boxes_of(own) == box).all(axis=1))[0])
        prediction = explainer.prediction(kind, block, x, y)
        ranking = rank(scene, kind, block, box, prediction)
    scene.checkpoint()
    filtered = _intersection(box, boxes.get("TU", box))
    return Explanation(
        cu_row,
        boxes["CU"],
        outline.sections[0].values["mode"],
        box,
        prediction,
        int(cu["palette_size"]) if cu["palette"] else None,
        tuple(coefficient_grids(scene, (x, y), 0)) if cu["palette"] else (),
        ranking,
        explainer.qp(cu_row),
        residuals_at(scene, cu_row, x, y),
        filtered,
        edges_around(scene, filtered),
        sao_of(scene, int(cu["ctu"])),
        _notes(scene),
    )


def _intersection(first: Box, second: Box) -> Box:
    x, y = max(first[0], second[0]), max(first[1], second[1])
    right = min(first[0] + first[2], second[0] + second[2])
    return x, y, right - x, min(first[1] + first[3], second[1] + second[3]) - y


def _notes(scene: Scene) -> tuple[str, ...]:
    notes = [f"About this picture: {caveat}." for caveat in scene.decoded.caveats]
    if scene.decoded.problems:
        notes.append("The picture has errors, so what was decoded may not be what was encoded.")
    if scene.parsed.chroma_plane_tables:
        notes.append("The colour planes are coded separately, and this explains the first.")
    return tuple(notes)
