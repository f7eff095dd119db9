"""Where a CU's quantisation parameters came from (clause 8.6.1)."""

from typing import Any

from codec.explanations import Candidate, Derivation, position_of
from codec.hevc.explain.reading import source_of, where
from codec.hevc.parse.notes import STEP, TOPIC, VERDICT
from codec.hevc.picture import ParsedHevcPicture
from codec.picture import COMPONENTS, Rows


def qp_derivation(parsed: ParsedHevcPicture, notes: Rows, cu_row: int) -> Derivation:
    cu = parsed.tables.cus[cu_row]
    if parsed.coded.pps.cu_qp_delta_enabled_flag:
        candidates, steps = _from_group(parsed, where(notes, topic=TOPIC.LUMA_QP), cu_row)
    else:
        candidates = []
        steps = [f"cu_qp_delta_enabled_flag is 0, so QpY is the slice's, {cu['qp']}."]
    chroma = where(notes, topic=TOPIC.SCALING_QP)
    own = chroma["block"] - cu["first_residual"]
    steps += dict.fromkeys(map(_chroma_step, chroma[(own >= 0) & (own < cu["residual_count"])]))
    if cu["bypass"] or cu["pcm"]:
        steps.append("Nothing is quantised in this CU, so the QP serves only deblocking.")
    return Derivation("QP", tuple(candidates), tuple(steps))


def _from_group(
    parsed: ParsedHevcPicture, notes: Rows, cu_row: int
) -> tuple[list[Candidate], list[str]]:
    notes = notes[notes["block"] <= cu_row]
    # A group starts anew at each depth of the quadtree that is large enough; the last one holds.
    start = int((notes["step"] == STEP.QP_GROUP).nonzero()[0][-1])
    group, rest = notes[start], notes[start + 1 :]
    previous, predicted = group["values"][:2].tolist()
    candidates = [Candidate("previous", str(previous), _previous_origin(parsed, group))]
    for note in where(rest, step=STEP.NEIGHBOUR):
        reason = "outside this CTU, so the previous QP stands in"
        reason *= bool(note["verdict"] != VERDICT.TAKEN)
        value = str(note["values"][0])
        candidates.append(Candidate(source_of(note), value, reason, position=position_of(note)))
    steps = [
        f"The quantisation group at {group['x']},{group['y']} predicts "
        f"({candidates[1].value} + {candidates[2].value} + 1) >> 1 = {predicted}."
    ]
    qp = int(parsed.tables.cus["qp"][cu_row])
    if not len(deltas := where(rest, step=STEP.QP_DELTA)):
        return candidates, [*steps, f"No coefficients have brought a delta yet, so QpY is {qp}."]
    sender, delta = parsed.tables.cus[deltas["block"][0]], int(deltas["values"][0, 0])
    who = "This CU" if deltas["block"][0] == cu_row else f"The CU at {sender['x']},{sender['y']}"
    wraps = ", wrapping around" * (predicted + delta != qp)
    return candidates, [*steps, f"{who} sends the delta {delta:+}, so QpY is {qp}{wraps}."]


def _previous_origin(parsed: ParsedHevcPicture, group: Any) -> str:
    ctus, address = parsed.tables.ctus, int(group["ctu"])
    starts_row = ctus["x"][address] == 0 or ctus["tile"][address] != ctus["tile"][address - 1]
    if group["values"][2]:
        return "the slice's QP, as a slice or tile starts here"
    is_first = group["block"] == ctus["first_cu"][address]
    if is_first and starts_row and parsed.coded.pps.entropy_coding_sync_enabled_flag:
        return "the slice's QP, as a wavefront row starts here"
    return "of the last CU before this group"


def _chroma_step(note: Any) -> str:
    luma, *offsets, index, mapped = note["values"].tolist()
    owners = zip(offsets, ("the PPS", "the slice", "the CU"), strict=True)
    terms = [f"{offset:+} from {owner}" for offset, owner in owners if offset]
    text = f"with {' and '.join(terms)} is {index}" if terms else "has no offset"
    return f"{COMPONENTS[note['source']]}: {luma} {text}, and maps to QP {mapped}."
