"""How the derivations write to the notebook, from which a block is explained."""

from typing import Any

from cython import NULL, address, declare, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.parse.notes import Step, Verdict
from cython.cimports.codec.avc.parse.state import Parser, block_at
from cython.cimports.codec.notebook import add_note, open_topic
from cython.cimports.codec.tables import Note

# The Python faces of the enums in notes.pxd.
TOPIC: Any = globals()["Topic"]
STEP: Any = globals()["Step"]
VERDICT: Any = globals()["Verdict"]


def begin_topic(p: pointer[Parser], topic: cint, block: cint) -> void:
    open_topic(address(p.notebook), p.slice_number - 1, p.cu.ctu, topic, block)


def note_values(
    p: pointer[Parser],
    step: cint,
    source: cint,
    verdict: cint,
    first: cint,
    second: cint,
    third: cint,
) -> pointer[Note]:
    row = add_note(address(p.notebook), step, source, verdict)
    row.values[0], row.values[1], row.values[2] = first, second, third
    return row


def note_neighbour(
    p: pointer[Parser], source: cint, x: cint, y: cint, verdict: cint
) -> pointer[Note]:
    """At a position relative to the macroblock. If none is there, the verdict is why not."""
    block = declare(cint)
    mb = block_at(p, x, y, address(block))
    row = add_note(address(p.notebook), Step.NEIGHBOUR, source, verdict)
    row.x, row.y, width = p.cu.x + x, p.cu.y + y, p.sps.PicWidthInMbs
    if mb != NULL:
        row.y = 16 * ((mb - p.macroblocks) // width) + (block & 12) + (y & 3)
    elif row.x < 0 or row.x >= 16 * width or (y < 0 and p.mb_y < (2 if p.mb.field else 1)):
        row.verdict = Verdict.OUTSIDE_PICTURE
    elif x > 15 and (y >= 0 or (p.slice.header.MbaffFrameFlag and p.mb_y & 1 and not p.mb.field)):
        row.verdict = Verdict.NOT_YET_DECODED
    else:
        row.verdict = Verdict.OTHER_SLICE
    return row
