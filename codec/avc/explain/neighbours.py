"""Puts the notes on neighbouring blocks into words."""

from typing import Any

from codec.avc.intra_directions import MODE_NAMES
from codec.avc.parse.notes import VERDICT

SIDES = ("left", "above", "above right", "above left")
REASONS = {
    VERDICT.TAKEN: "",
    VERDICT.OUTSIDE_PICTURE: "outside the picture",
    VERDICT.OTHER_SLICE: "in another slice",
    VERDICT.NOT_YET_DECODED: "not decoded before this block",
    VERDICT.CONSTRAINED: "inter, with constrained_intra_pred_flag",
    VERDICT.NOT_NXN: "neither Intra_4x4 nor Intra_8x8",
    VERDICT.IS_INTRA: "intra, so it counts as a zero vector without a reference",
    VERDICT.LIST_UNUSED: "does not use the list, so it counts as a zero vector without a reference",
    VERDICT.FROM_FRAME: "a frame macroblock, so y is halved and the index doubled",
    VERDICT.FROM_FIELD: "a field macroblock, so y is doubled and the index halved",
}
NOT_AVAILABLE = (VERDICT.OUTSIDE_PICTURE, VERDICT.OTHER_SLICE, VERDICT.NOT_YET_DECODED)


def reason_of(note: Any) -> str:
    return REASONS[int(note["verdict"])]


def mode_text(mode: int) -> str:
    return f"{MODE_NAMES[mode]} ({mode})"
