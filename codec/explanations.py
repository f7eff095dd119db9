"""How a block came about and what else it could have been, in terms that hold for any standard.

Positions are those of the tables. Texts are for users: steps are sentences, the others phrases.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from codec.picture import Reference

Box = tuple[int, int, int, int]  # x, y, width, height
Facts = Mapping[str, Any]  # ready for JSON
Kind = Literal["intra", "inter"]  # the table that a block is a row of
AS_CODED = -1  # the option of an inter block that sends its own motion

# The least probable symbol's probability falls from 0.5 to 0.01875 over the 64 states.
_LPS_PROBABILITY = 0.5 * (0.01875 / 0.5) ** (np.arange(64) / 63)


@dataclass(frozen=True, slots=True)
class Candidate:
    """Something that a derivation looked at."""

    source: str  # a word or two: "left", "A1", "temporal"
    value: str  # what it offers; empty if nothing
    note: str = ""  # how it was made, or why it was dropped or replaced
    index: int | None = None  # its place in the list that is being built
    dropped: bool = False
    position: tuple[int, int] | None = None  # the luma sample of this picture that was looked at
    facts: Facts = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Derivation:
    title: str
    candidates: tuple[Candidate, ...]  # in the order in which they were looked at
    steps: tuple[str, ...]
    chosen: int | None = None  # the `index` of the candidate that the block uses


@dataclass(frozen=True, slots=True)
class ReferenceSamples:
    """The luma samples that one mode predicts one transform block from."""

    box: Box
    offsets: NDArray[Any]  # rows of x, y from the box's corner: up the left side, then rightwards
    available: NDArray[np.bool_]
    values: NDArray[Any]  # with substitutes where they are not available
    used: NDArray[Any]  # after smoothing
    smoothing: str  # "none", "1-2-1" or "strong"
    steps: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ReferenceBlock:
    list: int
    ref_idx: int
    reference: Reference
    vector: tuple[int, int]  # in quarter samples
    weights: str = ""  # empty unless the prediction is weighted


@dataclass(frozen=True, slots=True)
class Option:
    """An intra mode, or motion that a block could have had for the price of an index."""

    name: str
    samples: ReferenceSamples | None = None  # intra: those of the transform block at the position
    references: tuple[ReferenceBlock, ...] = ()  # inter


@dataclass(frozen=True, slots=True)
class Prediction:
    derivations: tuple[Derivation, ...]
    options: Mapping[int, Option]  # by `Trial.option`
    remark: str  # what the trials of this block count and assume
    facts: Facts  # they stand at the top level of the JSON


class Trial(NamedTuple):
    """One option, tried in those of the blocks asked for that have it."""

    option: int  # the intra mode, the candidate's index, or AS_CODED
    blocks: NDArray[Any]  # rows of the table
    bits: NDArray[Any]  # what signalling it would cost each
    chosen: NDArray[np.bool_]  # true in exactly one trial for each block
    luma: NDArray[Any]  # each prediction is in its block's box; the next trial reuses the plane


@dataclass(frozen=True, slots=True)
class Levels:
    """How a row of `residuals` was coded."""

    row: int
    box: Box  # the samples that it bears on, in its component's plane
    scan: str
    order: NDArray[Any]  # rows of x, y in scan order
    hidden_signs: tuple[tuple[int, int], ...] = ()
    steps: tuple[str, ...] = ()


class Explainer(Protocol):
    """For one picture. It runs the decoder's own code again, with recorders attached."""

    lambda_factor: float  # the reference encoder takes lambda = factor * 2 ** ((QP - 12) / 3)

    def prediction(self, kind: Kind, block: int, x: int, y: int) -> Prediction: ...

    def trials(self, kind: Kind, blocks: NDArray[Any]) -> Iterator[Trial]:
        """`blocks` are ascending rows of the table: one, or all."""

    def qp(self, cu: int) -> Derivation: ...

    def levels(self, cu: int, x: int, y: int) -> list[Levels]:
        """Of each component's blocks with coefficients over a luma position."""

    def sao_counts(self, ctu: int, component: int) -> list[int]:
        """How many samples each of the four offsets is added to. Asked only where SAO is on."""


def bin_bits(states: ArrayLike, values: ArrayLike) -> NDArray[np.float64]:
    """What a bin costs on average in a context whose state is 2 * pStateIdx + valMps."""
    state = np.asarray(states)
    lps = _LPS_PROBABILITY[state >> 1]
    return np.asarray(-np.log2(np.where((state & 1) == values, 1 - lps, lps)))


def position_of(note: Any) -> tuple[int, int]:
    """The luma sample that a row of the notebook is about."""
    return int(note["x"]), int(note["y"])


def border_offsets(left: int, above: int) -> NDArray[Any]:
    """`ReferenceSamples.offsets` for so many samples on either side of the corner's."""
    along = np.arange(-left, above + 1)
    return np.column_stack([np.maximum(along, 0) - 1, np.maximum(-along, 0) - 1])


def motion_facts(motion: Any) -> dict[str, int]:
    """A Motion struct under the names that the `inter` table has for users."""
    facts: dict[str, int] = {}
    for x, (ref_idx, mv) in enumerate(zip(motion["ref_idx"], motion["mv"], strict=True)):
        facts |= {f"ref_idx_l{x}": int(ref_idx), f"mv_l{x}_x": int(mv[0]), f"mv_l{x}_y": int(mv[1])}
    return facts


def motion_text(motion: Any) -> str:
    uses = enumerate(zip(motion["ref_idx"].tolist(), motion["mv"].tolist(), strict=True))
    return ", ".join(
        f"L{x}[{ref_idx}] {vector_text(mv)}" for x, (ref_idx, mv) in uses if ref_idx >= 0
    )


def vector_text(vector: Any) -> str:
    return f"({vector[0]}, {vector[1]})"
