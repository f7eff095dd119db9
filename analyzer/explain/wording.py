"""Phrases that the command and the window share."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from analyzer.explain.block import Explanation
from analyzer.explain.filters import SIDES, EdgeRun
from analyzer.references import is_own_picture, name_of
from analyzer.text import counted
from codec.explanations import ReferenceBlock, ReferenceSamples
from codec.picture import CodedPicture

UNCLIPPED_STRENGTH = 4  # its filter has no tC
NOT_DECODED = "Nothing was decoded here: this part of the picture is missing or damaged."
NO_RESIDUAL = "There are no coefficients at this position."


def unpredicted_text(explanation: Explanation) -> str:
    if explanation.palette_size is None:
        return "This block is not predicted: its samples are sent as they are (PCM)."
    colours = counted(explanation.palette_size, "colour")
    return (
        f"This block is not predicted. It has a palette of {colours}, and each sample is an index "
        "into that, or an escape that sends its own value."
    )


def reference_text(block: ReferenceBlock, picture: CodedPicture | None = None) -> str:
    reference, (x, y) = block.reference, block.vector
    where = "missing" if reference.picture is None else f"picture {reference.picture}"
    kind = ", long-term" * (reference.long_term and reference.layer is None)
    if picture and is_own_picture(reference, picture):
        where, kind = "this very picture", ": intra block copy"
    weights = f"; weighted {block.weights}" * bool(block.weights)
    return (
        f"L{block.list}[{block.ref_idx}] is {name_of(reference)} ({where}{kind}), "
        f"moved by {x / 4:g}, {y / 4:g} samples{weights}."
    )


def samples_title(samples: ReferenceSamples) -> str:
    return "Reference samples of {2}x{3} at {0},{1}".format(*samples.box)


def edge_paragraphs(edges: Iterable[EdgeRun]) -> Iterator[tuple[str, list[str]]]:
    """A title and lines for each stretch of a side that has one strength and the same limits."""
    alike = groupby(edges, lambda edge: (edge.side, edge.strength, edge.reason, _limits(edge)))
    for (side, strength, reason, limits), runs in alike:
        lines = [limits] if limits else []
        for run in runs:
            axis, start = ("y", run.y) if run.is_upright else ("x", run.x)
            lines.append(f"{axis} {start}–{start + run.length - 1}: {run.decision}")
        yield f"{side.capitalize()}: bS {strength}, as {reason}", lines


def _limits(edge: EdgeRun) -> str:
    if edge.tc is None:
        return ""
    luma, *chroma = edge.tc
    parts = [f"QP {edge.qp}", *[f"\N{GREEK SMALL LETTER ALPHA} {edge.alpha}"] * bool(edge.alpha)]
    parts += [f"β {edge.beta}", *[f"tC {luma}"] * (edge.strength < UNCLIPPED_STRENGTH)]
    parts += [f"chroma tC {' and '.join(map(str, chroma))}"] * any(chroma)
    return ", ".join(parts)


def edges_text(explanation: Explanation) -> str:
    x, y, width, height = explanation.filtered
    text = f"The sides of the {width}x{height} block at {x},{y}."
    if any(edge.strength for edge in explanation.edges):
        text += " A decision is that for luma, with how many samples each side may have changed."
    if others := [side for side in SIDES if all(e.side != side for e in explanation.edges)]:
        text += (
            f" Not looked at: {', '.join(others)} (off the filter's grid, at a border that it "
            "does not cross, or switched off)."
        )
    return text
