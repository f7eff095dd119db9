"""The derivation of intra modes (clause 8.3.1.1), their samples, and what each mode would cost."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.avc.explain.neighbours import SIDES, mode_text, reason_of
from codec.avc.parse.notes import STEP
from codec.explanations import (
    Box,
    Candidate,
    Derivation,
    Facts,
    ReferenceSamples,
    bin_bits,
    border_offsets,
    position_of,
)
from codec.picture import Rows

DC, PLANE = 2, 9
MODES_16X16 = (0, 1, DC, PLANE)
CHROMA_MODES = (DC, 1, 0, PLANE)
BITS_16X16 = 2


def modes_of(size: int) -> tuple[int, ...]:
    return MODES_16X16 if size == 16 else tuple(range(9))


def mode_bits(predictions: Rows, is_arithmetic: NDArray[np.bool_]) -> NDArray[np.float64]:
    """By block and mode, from their PREDICTED_MODE notes. The remainder's three bins share one
    context, whose change between them is left out."""
    predicted, flag, remainder = (predictions["values"][:, n : n + 1] for n in range(3))
    modes = np.arange(9)
    hits, rest = modes == predicted, modes - (modes > predicted)
    missed = bin_bits(flag, 0) + sum(bin_bits(remainder, rest >> n & 1) for n in range(3))
    arithmetic = np.where(hits, bin_bits(flag, 1), missed)
    return np.where(is_arithmetic[:, None], arithmetic, np.where(hits, 1, 4))


def luma_derivation(notes: Rows, block: Any) -> tuple[Derivation, Facts]:
    mode, size = int(block["luma_mode"]), int(block["size"])
    if size == 16:
        number = MODES_16X16.index(mode)
        step = f"The mode is not predicted: mb_type holds Intra16x16PredMode {number}."
        facts = {"luma_mode": mode, "mpm": [], "Intra16x16PredMode": number}
        return Derivation("Intra_16x16 mode", _listed(MODES_16X16), (step,), number), facts
    neighbours = notes[notes["step"] == STEP.NEIGHBOUR]
    predicted = int(notes[notes["step"] == STEP.PREDICTED_MODE]["values"][0, 0])
    flag, name = (f"{each}_intra{size}x{size}_pred_mode" for each in ("prev", "rem"))
    steps = [f"The most probable mode is the smaller of the two, {mode_text(predicted)}."]
    if (neighbours["values"][:, 0] < 0).any():
        steps = [
            "A neighbour is not available, so DC is the most probable mode, whatever the other has."
        ]
    remainder = next(iter(notes[notes["step"] == STEP.REMAINDER]["values"][:, 0].tolist()), None)
    if remainder is None:
        steps.append(f"{flag}_flag is 1, so that is the mode.")
    else:
        rule = f"not below {predicted}, so 1 is added" if mode > remainder else f"below {predicted}"
        steps.append(f"{flag}_flag is 0. {name} {remainder} is {rule}: that is {mode_text(mode)}.")
    candidates = (
        *map(_neighbour, neighbours),
        Candidate("most probable", mode_text(predicted), index=0, facts={"mode": predicted}),
    )
    facts = {
        "luma_mode": mode,
        "mpm": [predicted],
        "mpm_idx": int(block["mpm_idx"]),
        f"{flag}_flag": int(remainder is None),
        name: remainder,
    }
    chosen = 0 if remainder is None else None
    return Derivation("Most probable mode", candidates, tuple(steps), chosen), facts


def _neighbour(note: Any) -> Candidate:
    mode, reason = int(note["values"][0]), reason_of(note)
    mode = DC if mode < 0 else mode
    return Candidate(
        SIDES[note["source"]],
        mode_text(mode),
        reason and f"DC stands in: {reason}",
        position=position_of(note),
        facts={"mode": mode},
    )


def _listed(modes: tuple[int, ...]) -> tuple[Candidate, ...]:
    return tuple(
        Candidate("fixed", mode_text(mode), index=index, facts={"mode": mode})
        for index, mode in enumerate(modes)
    )


def chroma_derivation(block: Any) -> tuple[Derivation, Facts]:
    index, mode = int(block["intra_chroma_pred_mode"]), int(block["chroma_mode"])
    step = f"intra_chroma_pred_mode {index} picks {mode_text(mode)} for the whole macroblock."
    facts = {"chroma_mode": mode, "intra_chroma_pred_mode": index}
    return Derivation("Chroma mode", _listed(CHROMA_MODES), (step,), index), facts


def reference_samples(box: Box, border: Any) -> ReferenceSamples:
    """`border` is what `Predictor.border` gives. All modes of a block have the same samples."""
    sides, values, used = border
    size = box[2]
    offsets = border_offsets(size, len(values) - size - 1)
    available = np.repeat(np.array(sides, np.bool_), (size, 1, size, len(values) - 2 * size - 1))
    has_left, has_corner, has_above, has_above_right = sides
    steps = [f"{available.sum()} of {len(values)} are available."]
    if has_above and not has_above_right and size < 16:
        steps.append("Those above and to the right repeat the last one above the block.")
    if not (has_left and has_corner and has_above):
        steps.append("DC leaves out a missing side, and other modes that need it are not allowed.")
    smoothed = "are smoothed by 1-2-1, as always" if size == 8 else "are smoothed only"
    steps.append(f"They {smoothed} for Intra_8x8.")
    smoothing = "1-2-1" if size == 8 else "none"
    return ReferenceSamples(box, offsets, available, values, used, smoothing, tuple(steps))
