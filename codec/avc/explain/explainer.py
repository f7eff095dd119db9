"""H.264 behind the Explainer interface that all standards share."""

from collections.abc import Iterator, Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.avc.explain import inter, intra
from codec.avc.explain.neighbours import mode_text
from codec.avc.explain.predictor import Predictor
from codec.avc.explain.residual import levels_at, qp_derivation
from codec.avc.mb_types import MB_TYPES
from codec.avc.parse.access_unit import note_derivations
from codec.avc.parse.notes import STEP, TOPIC
from codec.avc.picture import ParsedAvcPicture
from codec.avc.recon.picture import frame_stores
from codec.avc.recon.reconstruction import Reconstruction
from codec.explanations import (
    AS_CODED,
    Derivation,
    Facts,
    Kind,
    Levels,
    Option,
    Prediction,
    ReferenceBlock,
    Trial,
    bin_bits,
    motion_facts,
)
from codec.fields import as_tabled
from codec.picture import COMPONENTS, Planes, Rows
from codec.recordings import Stages

NO_DIFFERENCE = 0  # the option of an inter block that keeps its predicted vectors
COST_STEPS = 128


class AvcExplainer:
    """Of separately coded colour planes, it explains the first."""

    lambda_factor = 0.85  # JM's

    def __init__(
        self, parsed: ParsedAvcPicture, earlier: Mapping[int, Planes], stages: Stages
    ) -> None:
        self._parsed, self._tables, self._stages = parsed, parsed.tables, stages
        self._stores = frame_stores(parsed.coded, stages.final, earlier)
        self._notes_of_macroblock = lru_cache(4)(partial(note_derivations, parsed))

    def prediction(self, kind: Kind, block: int, x: int, y: int) -> Prediction:
        return self._intra(block) if kind == "intra" else self._inter(block, x, y)

    def trials(self, kind: Kind, blocks: NDArray[Any]) -> Iterator[Trial]:
        return self._intra_trials(blocks) if kind == "intra" else self._inter_trials(blocks)

    def qp(self, cu: int) -> Derivation:
        return qp_derivation(self._parsed, self._notes([cu], [cu], TOPIC.LUMA_QP), cu)

    def levels(self, cu: int, x: int, y: int) -> list[Levels]:
        return levels_at(self._parsed, cu, x, y)

    def sao_counts(self, ctu: int, component: int) -> list[int]:
        return []

    def as_tabled(self, planes: Planes) -> Planes:
        return as_tabled(self._parsed, planes)

    def _notes(self, cus: Any, blocks: Any, *topics: int) -> Rows:
        """Several macroblocks are noted in one run over the picture, and too many notes to keep."""
        macroblocks = np.unique(self._tables.cus["ctu"][cus])
        if len(macroblocks) == 1:
            notes = self._notes_of_macroblock(int(macroblocks[0]))
        else:
            notes = note_derivations(self._parsed, None)
        return notes[np.isin(notes["topic"], topics) & np.isin(notes["block"], blocks)]

    def _predictor(self, planes: Planes) -> Predictor:
        return Predictor(Reconstruction(self._parsed, planes, self._stores, 0))

    def _slices_of(self, cus: Any) -> Any:
        return self._tables.ctus["slice"][self._tables.cus["ctu"][cus]]

    def _is_arithmetic(self, cus: Any) -> Any:
        flags = [pps.entropy_coding_mode_flag for pps in self._parsed.slice_sets]
        return np.array(flags, np.bool_)[self._slices_of(cus)]

    def _intra(self, row: int) -> Prediction:
        block = self._tables.intra[row]
        luma, facts = intra.luma_derivation(
            self._notes([block["cu"]], [row], TOPIC.LUMA_MODE), block
        )
        derivations = [luma]
        if block["intra_chroma_pred_mode"] >= 0:
            chroma, chroma_facts = intra.chroma_derivation(block)
            derivations, facts = [luma, chroma], {**facts, **chroma_facts}
        x, y, size = block[["x", "y", "size"]].tolist()
        border = self._predictor(self._stages.before_deblocking).border(row)
        samples = intra.reference_samples((x, y, size, size), border)
        options = {mode: Option(mode_text(mode), samples) for mode in intra.modes_of(size)}
        remark = "The bits are those of the luma mode"
        remark += (
            ", from the CABAC state at this block." if self._is_arithmetic(block["cu"]) else "."
        )
        if size == 16:
            remark = (
                f"The mode is part of mb_type, and each is taken to cost {intra.BITS_16X16} bits."
            )
        remark += " Modes that lack their neighbours are left out."
        return Prediction(tuple(derivations), options, remark, facts)

    def _intra_trials(self, blocks: NDArray[Any]) -> Iterator[Trial]:
        rows = self._tables.intra[blocks]
        is_whole = rows["size"] == 16
        notes = self._notes(rows["cu"], blocks, TOPIC.LUMA_MODE)
        bits = np.full((len(blocks), intra.PLANE + 1), intra.BITS_16X16, np.float64)
        bits[~is_whole, : intra.PLANE] = intra.mode_bits(
            notes[notes["step"] == STEP.PREDICTED_MODE], self._is_arithmetic(rows["cu"][~is_whole])
        )
        predictor = self._predictor(self._stages.before_deblocking)
        luma = np.empty_like(self._stages.final[0])
        for mode in range(intra.PLANE + 1):
            has_it = np.where(is_whole, mode in intra.MODES_16X16, mode != intra.PLANE)
            chosen = rows["luma_mode"] == mode
            has_it[has_it] = predictor.intra(blocks[has_it], mode, luma)
            if (has_it := has_it | chosen).any():
                yield Trial(mode, blocks[has_it], bits[has_it, mode], chosen[has_it], luma)

    def _inter(self, row: int, x: int, y: int) -> Prediction:
        block = self._tables.inter[row]
        name = "as derived" if block["direct"] else "as coded"
        options = {AS_CODED: Option(name, None, self._references(row, block["motion"]))}
        remark = "Derived motion has no bits of its own."
        if block["direct"]:
            derivations, facts = self._derived_motion(block, x, y)
        else:
            derivations, facts = [], {}
            for side in np.flatnonzero(block["motion"]["ref_idx"] >= 0).tolist():
                notes = self._notes([block["cu"]], [row], TOPIC.VECTOR_L0 + side)
                derivation, own = inter.vector_derivation(notes, block, side)
                derivations, facts = [*derivations, derivation], {**facts, **own}
            remark = "The bits are those of the reference indices and vector differences."
            if block["mvd"].any():
                motion = _without_differences(self._tables.inter[[row]])["motion"][0]
                options[NO_DIFFERENCE] = Option("as predicted", None, self._references(row, motion))
        facts = {"direct": int(block["direct"]), **motion_facts(block["motion"]), **facts}
        return Prediction(tuple(derivations), options, remark, facts)

    def _derived_motion(self, block: Any, x: int, y: int) -> tuple[list[Derivation], Facts]:
        cu = int(block["cu"])
        by_list = [self._notes([cu], [cu], TOPIC.DERIVED_L0 + side) for side in range(2)]
        if MB_TYPES[self._tables.cus["mb_type"][cu]] == "P_Skip":
            derivation, facts = inter.skip_derivation(by_list[0])
            return [derivation], facts
        collocated = self._notes([cu], [cu], TOPIC.COLLOCATED)
        shared = 0b1010 if self._parsed.coded.sps.direct_8x8_inference_flag else 0b1111
        collocated = collocated[collocated["source"] == ((y & 12) + (x >> 2 & 3)) & shared]
        if len(by_list[0]):
            return inter.spatial_derivations(by_list, collocated, block)
        derivation, facts = inter.temporal_derivation(collocated, block)
        return [derivation], facts

    def _references(self, row: int, motion: Any) -> tuple[ReferenceBlock, ...]:
        cu = self._tables.inter["cu"][row]
        lists = self._parsed.slices[self._slices_of(cu)].lists_of(self._tables.cus["field"][cu])
        weights = self._predictor(self._stages.final).weights(row)
        used = [
            (x, ref_idx) for x, ref_idx in enumerate(motion["ref_idx"].tolist()) if ref_idx >= 0
        ]
        found = []
        for which, (x, ref_idx) in zip(("first_weight", "second_weight"), used, strict=False):
            # Two predictions have one offset, which stands with the first.
            text = ", ".join(
                f"{name} × {each[which]}/{1 << each['shift']}"
                + f" {each['offset']:+}" * (which == "first_weight")
                for name, each in zip(COMPONENTS, weights, strict=False)
                if each
            )
            vector = tuple(motion["mv"][x].tolist())
            found.append(ReferenceBlock(x, ref_idx, lists[x][ref_idx], vector, text))
        return tuple(found)

    def _inter_trials(self, blocks: NDArray[Any]) -> Iterator[Trial]:
        table = self._tables.inter
        planes = self._parsed.coded.sequence.format.new_planes(grey=False)
        predictor = self._predictor(planes)
        predictor.inter(table[blocks])
        chosen = np.ones(len(blocks), np.bool_)
        yield Trial(AS_CODED, blocks, table["bits"][blocks], chosen, self.as_tabled(planes[:1])[0])
        if len(blocks := blocks[table["mvd"][blocks].any(axis=(1, 2))]):
            predictor.inter(_without_differences(table[blocks]))
            bits, luma = self._bits_without_differences(blocks), self.as_tabled(planes[:1])[0]
            yield Trial(NO_DIFFERENCE, blocks, bits, np.zeros(len(blocks), np.bool_), luma)

    def _bits_without_differences(self, blocks: NDArray[Any]) -> NDArray[np.float64]:
        """A difference of 0 is one bit, or one bin, for each component."""
        table = self._tables.inter
        notes = self._notes(table["cu"][blocks], blocks, TOPIC.VECTOR_L0, TOPIC.VECTOR_L1)
        costs, states = (
            notes[notes["step"] == n] for n in (STEP.DIFFERENCE_COST, STEP.CONTEXT_STATE)
        )
        bits = table["bits"].astype(np.float64)
        plain = 2 * ~self._is_arithmetic(table["cu"][costs["block"]])
        np.add.at(bits, costs["block"], plain - costs["values"][:, 0] / COST_STEPS)
        np.add.at(bits, states["block"], bin_bits(states["values"][:, 0], 0))
        return np.asarray(bits[blocks])


def _without_differences(blocks: Rows) -> Rows:
    blocks["motion"]["mv"] -= blocks["mvd"]
    return blocks
