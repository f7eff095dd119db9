"""The merge list (clause 8.5.3.2.2), the vector predictors (8.5.3.2.6), and what an index costs."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.explanations import (
    Candidate,
    Derivation,
    bin_bits,
    motion_facts,
    motion_text,
    position_of,
    vector_text,
)
from codec.hevc.explain.reading import reason_of, source_of, where
from codec.hevc.parse.notes import STEP, VERDICT
from codec.picture import Rows


def merge_bits(notes: Rows, is_skipped: NDArray[np.bool_]) -> NDArray[np.float64]:
    """For each LIST_ENTRY: merge_flag where it is sent, and the truncated unary merge_idx."""
    states = where(notes, step=STEP.CONTEXT_STATE)["values"][:, 0].reshape(-1, 2)
    index = where(notes, step=STEP.LIST_ENTRY)["source"].astype(int)
    owner = np.cumsum(index == 0) - 1
    last = np.bincount(owner)[owner] - 1
    bins = np.minimum(index + 1, last)
    bits = np.where(bins > 0, bin_bits(states[owner, 1], index > 0) + bins - 1, 0)
    return bits + np.where(is_skipped[owner], 0, bin_bits(states[owner, 0], 1))


def merge_derivation(notes: Rows, block: Any) -> Derivation:
    entries = where(notes, step=STEP.LIST_ENTRY)
    candidates, count = [], 0
    for note in notes:
        if candidate := _merge_candidate(note, notes):
            if not candidate.dropped and count >= len(entries):
                candidate = replace(candidate, dropped=True, note="the list is full")
            elif not candidate.dropped:
                candidate, count = _as_listed(candidate, entries[count]), count + 1
            candidates.append(candidate)
    merge_idx = int(block["merge_idx"])
    steps = [f"MaxNumMergeCand is {len(entries)}. Vectors are in quarter samples."]
    if merge_idx < 0:
        steps.append("The block is not merged: this is what merging would have offered.")
        return Derivation("Merge list", tuple(candidates), tuple(steps))
    source = next(candidate.source for candidate in candidates if candidate.index == merge_idx)
    steps.append(f"merge_idx {merge_idx} picks {source}: {motion_text(block['motion'])}.")
    return Derivation("Merge list", tuple(candidates), tuple(steps), merge_idx)


def _merge_candidate(note: Any, notes: Rows) -> Candidate | None:
    step, dropped = note["step"], bool(note["verdict"] != VERDICT.TAKEN)
    value = motion_text(note["motion"])
    if step == STEP.NEIGHBOUR:
        return Candidate(source_of(note), value, reason_of(note), None, dropped, position_of(note))
    if step == STEP.TEMPORAL_CANDIDATE:
        return _temporal(where(notes, step=STEP.COLLOCATED_VECTOR), value)
    if step == STEP.COMBINED_CANDIDATE:
        how = "L0 of candidate {} with L1 of candidate {}".format(*note["values"])
        if dropped:
            is_unused = note["verdict"] == VERDICT.LIST_UNUSED
            how += ": one lacks that list" if is_unused else f": {reason_of(note)}"
        return Candidate("combined", "", how, dropped=dropped)
    return Candidate("zero", value, "fills the list") if step == STEP.ZERO_CANDIDATE else None


def _as_listed(candidate: Candidate, entry: Any) -> Candidate:
    remarks = [candidate.note] if candidate.note else []
    if entry["verdict"] == VERDICT.L1_REMOVED:
        remarks.append("without L1, as the block is too small for two lists")
    if not candidate.value.startswith(motion_text(entry["motion"])) and candidate.value:
        remarks.append(f"rounded to whole samples from {candidate.value}")
    return replace(
        candidate,
        value=motion_text(entry["motion"]),
        note="; ".join(remarks),
        index=int(entry["source"]),
        facts=motion_facts(entry["motion"]),
    )


def _temporal(looks: Rows, value: str) -> Candidate:
    """`looks` are those into the collocated picture, for one list or for both."""
    if looks["verdict"][0] == VERDICT.NO_COLLOCATED_PICTURE:
        return Candidate("temporal", "", reason_of(looks[0]), dropped=True)
    found = where(looks, verdict=VERDICT.TAKEN)
    remarks = []
    for look in looks:
        if look["verdict"] == VERDICT.TAKEN:
            remarks.append(f"L{look['values'][5]} from {source_of(look)}: {_scaling(look)}")
        else:
            is_below = look["verdict"] == VERDICT.OTHER_CTU
            reason = "below this row of CTUs" if is_below else reason_of(look)
            remarks.append(f"{source_of(look)}: {reason}")
    position = position_of(found[0] if len(found) else looks[-1])
    note = "; ".join(dict.fromkeys(remarks))
    return Candidate("temporal", value, note, dropped=not len(found), position=position)


def _scaling(note: Any) -> str:
    source, *vector, distance, wanted = note["values"][:5].tolist()
    text = f"its L{source} {vector_text(vector)}"
    if distance in (wanted, 0):
        return f"{text}, not scaled"
    return f"{text}, scaled from POC distance {distance} to {wanted}"


def predictor_derivation(notes: Rows, block: Any, x: int) -> Derivation:
    entries, spatial = where(notes, step=STEP.LIST_ENTRY), where(notes, step=STEP.SPATIAL_VECTOR)
    candidates = [
        _passed_over(note, spatial)
        for note in where(notes, step=STEP.NEIGHBOUR)
        if note["source"] not in spatial["source"]
    ]
    offers = [_spatial(note, notes) for note in spatial]
    if len(looks := where(notes, step=STEP.COLLOCATED_VECTOR)):
        offers.append(_temporal(looks, ""))
    offers += [Candidate("zero", "", "fills the list")] * len(
        where(notes, step=STEP.ZERO_CANDIDATE)
    )
    vectors = enumerate(entries["values"][:, :2].tolist())
    for offer in offers:
        if not offer.dropped:
            index, vector = next(vectors)
            facts = {"mv_x": vector[0], "mv_y": vector[1]}
            offer = replace(offer, value=vector_text(vector), index=index, facts=facts)
        candidates.append(offer)
    candidates.sort(key=lambda each: each.source if len(each.source) == 2 else "C")
    flag = int(entries["values"][0, 2])
    origins = "one vector from the left and one from above"
    if (where(notes, step=STEP.NEIGHBOUR)["verdict"][:2] != VERDICT.TAKEN).all():
        origins = "a vector from above as it is and, with no motion on the left, a scaled one"
    steps = (
        f"The list takes {origins}; then the temporal one, unless it has two that differ.",
        _sum_step(entries["values"][flag, :2], flag, block, x),
    )
    return Derivation(f"Vector predictors for L{x}", tuple(candidates), steps, flag)


def _sum_step(predictor: Any, flag: int, block: Any, x: int) -> str:
    mvd, mv, ref_idx = block["mvd"][x], block["motion"]["mv"][x], block["motion"]["ref_idx"][x]
    picks = f"mvp_l{x}_flag {flag} picks {vector_text(predictor)}"
    if ref_idx < 0:
        return f"{picks}, but L{x} is then dropped: the block is too small for two lists."
    if (predictor + mvd != mv).any():
        picks += f", rounded down to whole samples: {vector_text(mv - mvd)}"
    result = f"L{x}[{ref_idx}] {vector_text(mv)}"
    return f"{picks}. With the difference {vector_text(mvd)}, the motion is {result}."


def _passed_over(note: Any, spatial: Rows) -> Candidate:
    """A neighbour that gave no predictor."""
    source = source_of(note)
    winners = [name for name in map(source_of, spatial) if name[0] == source[0]]
    reason = reason_of(note) or (
        f"{winners[-1]} is preferred" if winners else "it has no vector that may be used here"
    )
    return Candidate(source, motion_text(note["motion"]), reason, None, True, position_of(note))


def _spatial(note: Any, notes: Rows) -> Candidate:
    (neighbour,) = where(notes, step=STEP.NEIGHBOUR, source=note["source"])
    is_duplicate = bool(note["verdict"] == VERDICT.DUPLICATE)
    how = _scaling(note) + ": the same as the first predictor" * is_duplicate
    value = vector_text(note["motion"]["mv"][0])
    return Candidate(source_of(note), value, how, None, is_duplicate, position_of(neighbour))
