"""What an explanation marks on the picture."""

import math

import numpy as np

from analyzer.explain.block import Explanation
from analyzer.explain.references import ReferencePlace
from analyzer.overlays.drawing import GREEN, YELLOW, Arrows, Drawing, Labels, Lines, rectangles
from codec.explanations import Box, Candidate, Derivation

DROPPED = (170, 170, 170)
LEVEL = 0


def short_name(candidate: Candidate) -> str:
    return candidate.source if len(candidate.source) <= 2 else candidate.source[0].upper()


def _neighbour_boxes(derivation: Derivation, box: Box) -> list[tuple[Candidate, Box]]:
    """A small square over each position that was looked at."""
    x, y, width, height = box
    side = math.gcd(8, width, height)
    placed = []
    for candidate in derivation.candidates:
        if candidate.position:
            column, row = (candidate.position[0] - x) // side, (candidate.position[1] - y) // side
            placed.append((candidate, (x + column * side, y + row * side, side, side)))
    return placed


def neighbour_marks(explanation: Explanation) -> Drawing:
    """Those of the derivations that the block used."""
    used, _ = explanation.split_derivations()
    placed = [pair for each in used for pair in _neighbour_boxes(each, explanation.box)]
    # Where two lists look at one place, it counts as used if either uses it.
    by_box = {box: each for each, box in sorted(placed, key=lambda pair: not pair[0].dropped)}
    drawing = Drawing()
    for dropped, colour in ((True, DROPPED), (False, GREEN)):
        if boxes := [box for box, each in by_box.items() if each.dropped == dropped]:
            drawing.lines.append(Lines(colour, rectangles(np.array(boxes, float)), LEVEL, 2))
    if by_box:
        names = np.array([short_name(each) for each in by_box.values()])
        drawing.labels.append(Labels(np.array(list(by_box), float), names))
    return drawing


def reference_marks(place: ReferencePlace) -> Drawing:
    """For the reference picture: where the block is, and where its vector leads."""
    unmoved, moved = np.array(place.unmoved, float), np.array(place.area, float)
    vector = np.concatenate([box[:2] + box[2:] / 2 for box in (unmoved, moved)])
    return Drawing(
        lines=[
            Lines(DROPPED, rectangles(unmoved), LEVEL),
            Lines(YELLOW, rectangles(moved), LEVEL, 2),
            Arrows(YELLOW, vector[None], LEVEL, 2),
        ]
    )
