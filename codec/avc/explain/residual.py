"""Where a macroblock's QP came from, and how its levels were scanned."""

import numpy as np

from codec.avc import scan
from codec.avc.picture import ParsedAvcPicture
from codec.explanations import Candidate, Derivation, Levels
from codec.picture import RESIDUAL_KINDS, Rows

DC_KIND, PCM_KIND = RESIDUAL_KINDS.index("DC"), RESIDUAL_KINDS.index("PCM")
DC_STEP = (
    "These are the DC levels of the 4x4 blocks. A Hadamard transform spreads them over the blocks; "
    "the samples shown include those blocks' own levels."
)


def qp_derivation(parsed: ParsedAvcPicture, notes: Rows, row: int) -> Derivation:
    cus, ctus = parsed.tables.cus, parsed.tables.ctus
    cu, slice_index = cus[row], ctus["slice"][cus["ctu"][row]]
    if cu["pcm"]:
        step = (
            "An I_PCM macroblock has no QP. Deblocking takes 0, and the next one does not see it."
        )
        return Derivation("QP", (), (step,))
    predicted, delta = notes["values"][0, :2].tolist() if len(notes) else (int(cu["qp"]), None)
    candidate = Candidate("slice", str(predicted), "SliceQPY, as this is its first macroblock", 0)
    if row and ctus["slice"][cus["ctu"][row - 1]] == slice_index:
        position = int(cus["x"][row - 1]), int(cus["y"][row - 1])
        candidate = Candidate("previous", str(predicted), "in decoding order", 0, position=position)
    steps = [f"mb_qp_delta {delta} is added, which gives {cu['qp']}."]
    if delta is None:
        steps = [f"Without a residual there is no mb_qp_delta, so the QP stays {cu['qp']}."]
    elif predicted + delta != cu["qp"]:
        steps.append("The sum wraps around the range of QPs.")
    if cu["bypass"]:
        steps.append("At this QP, qpprime_y_zero_transform_bypass_flag makes it lossless.")
    return Derivation("QP", (candidate,), tuple(steps), 0)


def levels_at(parsed: ParsedAvcPicture, row: int, x: int, y: int) -> list[Levels]:
    cu, picture_format = parsed.tables.cus[row], parsed.coded.sequence.format
    first, found = int(cu["first_residual"]), []
    for index, block in enumerate(parsed.tables.residuals[first:][: cu["residual_count"]], first):
        shift_x, shift_y = picture_format.subsampling(int(block["component"]))
        left, top, size = int(block["x"]), int(block["y"]), 1 << int(block["log2_size"])
        is_dc = block["kind"] == DC_KIND
        width, height = (16 >> shift_x, 16 >> shift_y) if is_dc else (size, size)
        covers = left <= x >> shift_x < left + width and top <= y >> shift_y < top + height
        if block["kind"] == PCM_KIND or not covers:
            continue
        name, order = "zig-zag", scan.zig_zag(size)
        if is_dc and shift_x:
            name, order = "chroma DC", scan.CHROMA_DC_2X2 if shift_y else scan.CHROMA_DC_2X4
        elif cu["field"]:
            name, order = "field", scan.FIELD_4X4 if size == 4 else scan.FIELD_8X8
        steps = (DC_STEP,) if is_dc and not cu["bypass"] else ()
        found.append(Levels(index, (left, top, width, height), name, np.array(order), steps=steps))
    return found
