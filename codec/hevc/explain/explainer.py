"""HEVC behind the Explainer interface that all standards share."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.explanations import (
    AS_CODED,
    Derivation,
    Kind,
    Levels,
    Option,
    Prediction,
    ReferenceBlock,
    Trial,
    motion_facts,
)
from codec.hevc.explain import inter, intra
from codec.hevc.explain.block_vectors import are_usable
from codec.hevc.explain.levels import levels_at
from codec.hevc.explain.predictor import Predictor
from codec.hevc.explain.quantisation import qp_derivation
from codec.hevc.explain.reading import mode_text, where
from codec.hevc.explain.reference_samples import reference_samples
from codec.hevc.parse.access_unit import note_derivations, trace_picture
from codec.hevc.parse.notes import STEP, TOPIC
from codec.hevc.picture import ParsedHevcPicture
from codec.hevc.recon.picture import reference_planes
from codec.hevc.recon.reconstruction import Reconstruction
from codec.picture import COMPONENTS, PRED_MODES, SAO_TYPES, Planes, Rows
from codec.recordings import Stages


class HevcExplainer:
    """Of separately coded colour planes, it explains the first."""

    lambda_factor = 0.57  # HM's for intra pictures

    def __init__(
        self, parsed: ParsedHevcPicture, earlier: Mapping[int, Planes], stages: Stages
    ) -> None:
        self._parsed, self._tables, self._stages = parsed, parsed.tables, stages
        self._format = parsed.coded.sequence.format
        own = {parsed.coded.number: stages.before_deblocking}  # what block vectors copy from
        self._references = reference_planes(parsed, {**earlier, **own})
        self._notes_of_ctu = lru_cache(4)(partial(note_derivations, parsed))
        self._trace_of_ctu = lru_cache(4)(partial(trace_picture, parsed, False))

    def prediction(self, kind: Kind, block: int, x: int, y: int) -> Prediction:
        return self._intra(block, x, y) if kind == "intra" else self._inter(block)

    def trials(self, kind: Kind, blocks: NDArray[Any]) -> Iterator[Trial]:
        return self._intra_trials(blocks) if kind == "intra" else self._inter_trials(blocks)

    def qp(self, cu: int) -> Derivation:
        return qp_derivation(self._parsed, self._notes_of_ctu(self._ctu_of(cu)), cu)

    def levels(self, cu: int, x: int, y: int) -> list[Levels]:
        return levels_at(self._parsed, cu, x, y, partial(self._trace_of_ctu, self._ctu_of(cu)))

    def sao_counts(self, ctu: int, component: int) -> list[int]:
        """SAO is run with one offset at a time, and the samples that it changes are counted."""
        assert self._stages.before_sao
        before, real = self._stages.before_sao[component], self._tables.ctus[ctu]
        counts = []
        for category in range(4):
            # The offset points to where the category's samples have room, so that none is clipped.
            if SAO_TYPES[real["sao_type"][component]] == "band":
                is_high = (int(real["sao_class"][component]) + category) % 32 >= 16
            else:
                is_high = category >= 2
            ctus = self._tables.ctus.copy()
            ctus["sao_type"], ctus["sao_offsets"] = SAO_TYPES.index("off"), 0
            ctus["sao_type"][ctu, component] = real["sao_type"][component]
            ctus["sao_offsets"][ctu, component, category] = -1 if is_high else 1
            planes = list(self._stages.before_sao)
            planes[component] = before.copy()
            probe = replace(self._parsed, tables=replace(self._tables, ctus=ctus))
            Reconstruction(probe, planes, []).apply_sao()
            counts.append(int(np.count_nonzero(planes[component] != before)))
        return counts

    def _ctu_of(self, cu: int) -> int:
        return int(self._tables.cus["ctu"][cu])

    def _notes(self, table: Rows, blocks: Any, topic: int) -> Rows:
        """Several CTUs are noted in one run over the picture, and too many notes to keep."""
        ctus = self._tables.cus["ctu"][table["cu"][blocks]]
        if ctus.min() == ctus.max():
            notes = where(self._notes_of_ctu(int(ctus[0])), topic=topic)
        else:
            notes = where(note_derivations(self._parsed, None), topic=topic)
        return notes[np.isin(notes["block"], blocks)]

    def _predictor(self, planes: Planes) -> Predictor:
        return Predictor(Reconstruction(self._parsed, planes, self._references), self._format)

    @cached_property
    def _first_available(self) -> NDArray[np.int32]:
        """For each CU, the first of its slice and tile."""
        ctus = self._tables.ctus[self._tables.cus["ctu"]]
        addresses = np.array([part.address for part in self._parsed.slices])[ctus["slice"]]
        starts = (np.diff(addresses, prepend=-1) != 0) | (np.diff(ctus["tile"], prepend=-1) != 0)
        return np.maximum.accumulate(starts * np.arange(len(ctus), dtype=np.int32))

    def _tus_within(self, blocks: Any) -> NDArray[np.intp]:
        """The rows of `tus` that make up rows of `intra`."""
        tus, cus = self._tables.tus, self._tables.cus[self._tables.tus["cu"]]
        half = cus["size"] // 2
        quadrant = 2 * (tus["y"] - cus["y"] >= half) + (tus["x"] - cus["x"] >= half)
        owners = cus["first_block"] + quadrant * (cus["block_count"] > 1)
        is_intra = (cus["pred_mode"] == PRED_MODES.index("intra")) & (cus["block_count"] > 0)
        return np.flatnonzero(is_intra & np.isin(owners, blocks))

    def _intra(self, row: int, x: int, y: int) -> Prediction:
        table = self._tables.intra
        block, cu = table[row], self._tables.cus[table["cu"][row]]
        luma, facts = intra.luma_derivation(
            self._notes(table, [row], TOPIC.LUMA_MODE), block, self._tables
        )
        derivations = [luma]
        if block["intra_chroma_pred_mode"] >= 0:
            is_shared = bool(cu["block_count"] > 1) and self._format.chroma_format != "4:4:4"
            notes = self._notes(table, [cu["first_block"] if is_shared else row], TOPIC.CHROMA_MODE)
            chroma, chroma_facts = intra.chroma_derivation(notes, block, is_shared)
            derivations, facts = [luma, chroma], {**facts, **chroma_facts}

        within = self._tus_within([row])
        tu_row, box = next(
            (tu_row, (left, top, size, size))
            for tu_row, (left, top, size) in zip(
                within, self._tables.tus[within][["x", "y", "size"]].tolist(), strict=True
            )
            if left <= x < left + size and top <= y < top + size
        )
        predictor = self._predictor(self._stages.before_deblocking)
        options = {}
        for mode in range(intra.MODE_COUNT):
            line = predictor.reference_line(tu_row, self._first_available[block["cu"]], mode)
            samples = reference_samples(box, mode, line, self._parsed.coded)
            options[mode] = Option(mode_text(mode), samples)
        remark = "The bits are those of the luma mode, from the CABAC state at this block."
        if len(within) > 1:
            remark += (
                f" Its {len(within)} transform blocks are each predicted from their real "
                "neighbours, which inside the block stem from the chosen mode."
            )
        return Prediction(tuple(derivations), options, remark, facts)

    def _intra_trials(self, blocks: NDArray[Any]) -> Iterator[Trial]:
        table = self._tables.intra
        bits = intra.mode_bits(self._notes(table, blocks, TOPIC.LUMA_MODE))
        tus = self._tables.tus[self._tus_within(blocks)]
        first_available, chosen = self._first_available[tus["cu"]], table["luma_mode"][blocks]
        predictor = self._predictor(self._stages.before_deblocking)
        luma = np.empty_like(self._stages.final[0])
        for mode in range(intra.MODE_COUNT):
            predictor.intra(tus, first_available, mode, luma)
            yield Trial(mode, blocks, bits[:, mode], chosen == mode, luma)

    def _inter(self, row: int) -> Prediction:
        table = self._tables.inter
        block, notes = table[row], self._notes(table, [row], TOPIC.MERGE_LIST)
        merge = inter.merge_derivation(notes, block)
        listed = [candidate for candidate in merge.candidates if candidate.index is not None]
        motions = where(notes, step=STEP.LIST_ENTRY)["motion"]
        options = {
            index: Option(
                f"merge {index}: {candidate.source}", None, self._blocks_of(block, motion)
            )
            for index, (candidate, motion) in enumerate(zip(listed, motions, strict=True))
        }
        derivations = [
            inter.predictor_derivation(found, block, x)
            for x, topic in enumerate((TOPIC.PREDICTORS_L0, TOPIC.PREDICTORS_L1))
            if len(found := self._notes(table, [row], topic))
        ]
        remark = "The bits are those of merge_idx and, unless the CU is skipped, merge_flag, "
        remark += "from the CABAC state at this block."
        if block["merge_idx"] < 0:
            options[AS_CODED] = Option("as coded", None, self._blocks_of(block, block["motion"]))
            remark += " As coded, they are what its motion did cost."
        if self._parsed.coded.pps.pps_curr_pic_ref_enabled_flag:
            remark += " A candidate that would copy samples not yet decoded is left out."
        facts = {
            "merge_idx": int(block["merge_idx"]),
            **motion_facts(block["motion"]),
            "merge_candidates": [{"source": each.source, **each.facts} for each in listed],
        }
        return Prediction((*derivations, merge), options, remark, facts)

    def _blocks_of(self, block: Any, motion: Any) -> tuple[ReferenceBlock, ...]:
        slice_index = self._tables.ctus["slice"][self._ctu_of(block["cu"])]
        lists = self._parsed.slices[slice_index].reference_lists
        predictor, found = self._predictor(self._stages.final), []
        for x, ref_idx in enumerate(motion["ref_idx"].tolist()):
            if ref_idx >= 0:
                weights = predictor.weights(slice_index, x, ref_idx)
                text = ", ".join(
                    f"{name} × {weight}/{denominator} {offset:+}"
                    for name, (weight, denominator, offset) in zip(
                        COMPONENTS, weights, strict=False
                    )
                )
                vector = tuple(motion["mv"][x].tolist())
                found.append(ReferenceBlock(x, ref_idx, lists[x][ref_idx], vector, text))
        return tuple(found)

    def _inter_trials(self, blocks: NDArray[Any]) -> Iterator[Trial]:
        table = self._tables.inter
        notes = self._notes(table, blocks, TOPIC.MERGE_LIST)
        is_skipped = self._tables.cus["pred_mode"][table["cu"][blocks]] == PRED_MODES.index("skip")
        entries, bits = where(notes, step=STEP.LIST_ENTRY), inter.merge_bits(notes, is_skipped)
        planes = self._format.new_planes(grey=False)
        predictor = self._predictor(planes)
        if len(explicit := blocks[table["merge_idx"][blocks] < 0]):
            predictor.inter(table[explicit])
            chosen = np.ones(len(explicit), np.bool_)
            yield Trial(AS_CODED, explicit, table["bits"][explicit], chosen, planes[0])
        for index in range(int(entries["source"].max()) + 1):
            has_it = entries["source"] == index
            owners = entries["block"][has_it]
            changed = table[owners]
            changed["motion"] = entries["motion"][has_it]
            chosen = changed["merge_idx"] == index
            if (tried := chosen | are_usable(self._parsed, changed, self._first_available)).any():
                predictor.inter(changed[tried])
                yield Trial(index, owners[tried], bits[has_it][tried], chosen[tried], planes[0])
