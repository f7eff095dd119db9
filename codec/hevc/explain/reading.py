"""Finds notes, and puts their numbers into words."""

from typing import Any

from codec.hevc.intra_angles import intra_mode_name
from codec.hevc.parse.notes import POSITION, VERDICT
from codec.picture import Rows

REASONS = {
    VERDICT.TAKEN: "",
    VERDICT.OUTSIDE_PICTURE: "outside the picture",
    VERDICT.NOT_YET_DECODED: "not decoded before this block",
    VERDICT.OTHER_SLICE_OR_TILE: "in another slice or tile",
    VERDICT.OTHER_CTU: "outside this CTU",
    VERDICT.IS_INTRA: "intra, so it has no motion",
    VERDICT.NOT_INTRA: "not intra",
    VERDICT.IS_PCM: "PCM",
    VERDICT.FIRST_PARTITION: "in the first partition: merging with it would be 2Nx2N",
    VERDICT.SAME_MERGE_REGION: "in the same parallel merge region",
    VERDICT.SAME_AS_A1: "the same motion as A1",
    VERDICT.SAME_AS_B1: "the same motion as B1",
    VERDICT.FOUR_FOUND: "there are four spatial candidates already",
    VERDICT.NO_COLLOCATED_PICTURE: "temporal prediction is off, or its picture is missing",
    VERDICT.OTHER_TERM: "one reference is long-term and the other is not",
    VERDICT.SAME_PREDICTION: "both halves would be the same prediction",
}


def where(notes: Rows, **columns: int) -> Rows:
    for name, value in columns.items():
        notes = notes[notes[name] == int(value)]
    return notes


def source_of(note: Any) -> str:
    name: str = POSITION(int(note["source"])).name
    return name if len(name) == 2 else name.lower().replace("_", " ")


def reason_of(note: Any) -> str:
    return REASONS[int(note["verdict"])]


def mode_text(mode: int) -> str:
    name = intra_mode_name(mode)
    return f"{name} {mode}" if name == "angular" else f"{name} ({mode})"
