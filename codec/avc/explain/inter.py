"""Vector prediction, skip and direct mode (clause 8.4.1) in words."""

from dataclasses import replace
from typing import Any

from codec.avc.explain.neighbours import NOT_AVAILABLE, SIDES, reason_of
from codec.avc.parse.notes import STEP, VERDICT
from codec.explanations import Candidate, Derivation, Facts, motion_text, position_of, vector_text
from codec.picture import Rows

RULES = {
    VERDICT.MEDIAN: "No neighbour alone has reference index {ref_idx}, so the median is taken",
    VERDICT.ONLY_A: "Neither B nor C is available, so A is taken",
    VERDICT.SOLE_MATCH: "{source} alone has reference index {ref_idx}, so it is taken",
    VERDICT.DIRECTIONAL: (
        "This half of the macroblock prefers {source}, which has reference index {ref_idx} too"
    ),
    VERDICT.SKIP_RESTS: (
        "{source} is not available, or has a zero vector to reference 0, so the vector is zero"
    ),
    VERDICT.NO_REFERENCE_AROUND: "No neighbour uses this list, so its vector is zero",
}
TAKES_ONE = (VERDICT.ONLY_A, VERDICT.SOLE_MATCH, VERDICT.DIRECTIONAL)


def _neighbour(note: Any, x: int) -> Candidate:
    source = int(note["source"])
    label = f"{'ABCD'[source]} ({SIDES[source]})"
    if note["verdict"] in NOT_AVAILABLE:
        return Candidate(label, "", reason_of(note), dropped=True, position=position_of(note))
    ref_idx, *vector = note["values"][:3].tolist()
    value = f"L{x}[{ref_idx}] {vector_text(vector)}" if ref_idx >= 0 else vector_text(vector)
    facts = {"ref_idx": ref_idx, "mv_x": vector[0], "mv_y": vector[1]}
    return Candidate(label, value, reason_of(note), min(source, 2), False, position_of(note), facts)


def _prediction(title: str, notes: Rows, x: int) -> tuple[Derivation, int, list[int]]:
    """With the reference index that it is for, and the predicted vector."""
    neighbours = notes[notes["step"] == STEP.NEIGHBOUR]
    (result,) = notes[notes["step"] == STEP.PREDICTED_VECTOR]
    ref_idx, *vector = result["values"][:3].tolist()
    source, rule, has_d = int(result["source"]), int(result["verdict"]), len(neighbours) == 4
    steps = ["C is not available, so D takes its place."] * has_d
    sentence = RULES[rule].format(source=("ABD" if has_d else "ABC")[source], ref_idx=ref_idx)
    steps.append(f"{sentence}: {vector_text(vector)}.")
    candidates = tuple(_neighbour(note, x) for note in neighbours)
    chosen = source if rule in TAKES_ONE and neighbours["verdict"][0] not in NOT_AVAILABLE else None
    if rule in TAKES_ONE[1:]:
        chosen = source
    return Derivation(title, candidates, tuple(steps), chosen), ref_idx, vector


def _with_steps(derivation: Derivation, before: str, after: str) -> Derivation:
    return replace(derivation, steps=tuple(filter(None, (before, *derivation.steps, after))))


def vector_derivation(notes: Rows, block: Any, x: int) -> tuple[Derivation, Facts]:
    derivation, _, predicted = _prediction(f"L{x} vector prediction", notes, x)
    difference, vector = block["mvd"][x].tolist(), block["motion"]["mv"][x].tolist()
    step = f"mvd_l{x} {vector_text(difference)} is added, which gives {vector_text(vector)}."
    return _with_steps(derivation, "", step), {f"mvp_l{x}": predicted, f"mvd_l{x}": difference}


def skip_derivation(notes: Rows) -> tuple[Derivation, Facts]:
    derivation, _, predicted = _prediction("P_Skip", notes, 0)
    step = "A skipped macroblock has reference index 0, and sends no vector difference."
    return _with_steps(derivation, step, ""), {"mvp_l0": predicted, "derivation": "P_Skip"}


def spatial_derivations(
    by_list: list[Rows], collocated: Rows, block: Any
) -> tuple[list[Derivation], Facts]:
    derivations, facts, indices = [], {}, []
    for x, notes in enumerate(by_list):
        derivation, ref_idx, predicted = _prediction(f"Spatial direct, L{x}", notes, x)
        step = f"The lowest reference index around the macroblock is {ref_idx}." * (ref_idx >= 0)
        derivations.append(_with_steps(derivation, step, ""))
        facts[f"mvp_l{x}"] = predicted
        indices.append(ref_idx)
    steps = ["As no neighbour has a reference, both lists take their first."] * (max(indices) < 0)
    if not len(collocated):
        steps.append(
            "The collocated block does not matter: it can only zero a vector to reference 0, and "
            "only if RefPicList1[0] is short-term."
        )
    elif collocated["values"][0, 3]:
        steps.append(
            "It all but rests on its reference 0, so a vector to reference 0 becomes zero."
        )
    else:
        steps.append("It does not rest on its reference 0, so the predicted vectors stand.")
    steps.append(f"That gives {motion_text(block['motion'])}.")
    candidates = tuple(_collocated(note, "") for note in collocated[:1])
    derivations.append(Derivation("Spatial direct, collocated block", candidates, tuple(steps)))
    return derivations, {**facts, "derivation": "spatial direct"}


def temporal_derivation(collocated: Rows, block: Any) -> tuple[Derivation, Facts]:
    note, motion = collocated[0], block["motion"]
    scale = int(note["values"][3])
    steps = ["Without motion there, both lists take their first reference and a zero vector."]
    if note["verdict"] != VERDICT.IS_INTRA:
        steps = [
            f"L0 takes the picture that it refers to, index {motion['ref_idx'][0]}; L1 takes 0.",
            f"The L0 vector is its vector × {scale}/256, by the POC distances unless the reference "
            "is long-term. The L1 vector is that less its vector.",
        ]
    steps.append(f"That gives {motion_text(motion)}.")
    scaled = {VERDICT.FROM_FRAME: "y is halved", VERDICT.FROM_FIELD: "y is doubled"}
    candidate = _collocated(note, scaled.get(int(note["verdict"]), ""))
    facts = {"derivation": "temporal direct", "DistScaleFactor": scale}
    return Derivation("Temporal direct", (candidate,), tuple(steps)), facts


def _collocated(note: Any, remark: str) -> Candidate:
    ref_idx, *vector = note["values"][:3].tolist()
    if ref_idx < 0:
        return Candidate("collocated", "", "intra, or its picture is missing", dropped=True)
    facts = {"ref_idx": ref_idx, "mv_x": vector[0], "mv_y": vector[1]}
    where = ", ".join(filter(None, ("in RefPicList1[0]", remark)))
    return Candidate("collocated", f"[{ref_idx}] {vector_text(vector)}", where, facts=facts)
