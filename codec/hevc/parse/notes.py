"""How the derivations write to the notebook, from which a block is explained."""

from typing import Any

from cython import NULL, address, pointer, void
from cython import int as cint
from cython.cimports.codec.hevc.parse.notes import Step, Verdict
from cython.cimports.codec.hevc.parse.state import Parser
from cython.cimports.codec.notebook import add_note, last_note, open_topic
from cython.cimports.codec.tables import Motion, Note, PredMode, cu_index_at
from cython.cimports.libc.stdint import int16_t

# The Python faces of the enums in notes.pxd.
TOPIC: Any = globals()["Topic"]
STEP: Any = globals()["Step"]
POSITION: Any = globals()["Position"]
VERDICT: Any = globals()["Verdict"]


def begin_topic(p: pointer[Parser], topic: cint, block: cint) -> void:
    open_topic(address(p.notebook), p.slice_index, p.ctu, topic, block)


def note(p: pointer[Parser], step: cint, source: cint, verdict: cint) -> pointer[Note]:
    return add_note(address(p.notebook), step, source, verdict)


def note_at(
    p: pointer[Parser], step: cint, source: cint, verdict: cint, x: cint, y: cint
) -> pointer[Note]:
    row = note(p, step, source, verdict)
    row.x, row.y = x, y
    return row


def set_values(row: pointer[Note], first: cint, second: cint, third: cint, fourth: cint) -> void:
    row.values[0], row.values[1], row.values[2], row.values[3] = first, second, third, fourth


def set_scaling(
    row: pointer[Note],
    source_list: cint,
    mv: pointer[int16_t],
    distance: cint,
    wanted: cint,
    result: pointer[int16_t],
) -> void:
    set_values(row, source_list, mv[0], mv[1], distance)
    row.values[4] = wanted
    row.motion.mv[0][0], row.motion.mv[0][1] = result[0], result[1]


def amend_verdict(p: pointer[Parser], verdict: cint) -> void:
    last_note(address(p.notebook)).verdict = verdict


def note_context(p: pointer[Parser], element: cint) -> void:
    row = note(p, Step.CONTEXT_STATE, element, Verdict.TAKEN)
    row.values[0] = p.cabac.contexts.state[p.cabac.first_context[element]]


def note_motion(
    p: pointer[Parser], step: cint, source: cint, verdict: cint, motion: pointer[Motion]
) -> void:
    note(p, step, source, verdict).motion = motion[0]


def note_neighbour(
    p: pointer[Parser], source: cint, x: cint, y: cint, motion: pointer[Motion]
) -> void:
    """`motion` is what the derivation found there, or NULL."""
    row = note_at(p, Step.NEIGHBOUR, source, Verdict.TAKEN, x, y)
    if motion != NULL:
        row.motion = motion[0]
        return
    row.motion.ref_idx[0] = row.motion.ref_idx[1] = -1
    row.verdict = why_unavailable(p, x, y)
    if row.verdict == Verdict.TAKEN:
        cu = p.tables.cus + cu_index_at(address(p.tables), x, y)
        row.verdict = Verdict.NOT_YET_DECODED  # a later partition of this CU
        if cu.pred_mode == PredMode.MODE_INTRA:
            row.verdict = Verdict.IS_INTRA


def why_unavailable(p: pointer[Parser], x: cint, y: cint) -> cint:
    """TAKEN if the CU there is available."""
    width, height = p.sps.pic_width_in_luma_samples, p.sps.pic_height_in_luma_samples
    if not (0 <= x < width and 0 <= y < height):
        return Verdict.OUTSIDE_PICTURE
    index = cu_index_at(address(p.tables), x, y)
    if index < 0:
        return Verdict.NOT_YET_DECODED
    return Verdict.OTHER_SLICE_OR_TILE if index < p.first_available_cu else Verdict.TAKEN
