"""What became of the 4N+1 reference samples of an intra block (clause 8.4.4.2)."""

from typing import Any

from codec.explanations import Box, ReferenceSamples, border_offsets
from codec.hevc.intra_angles import DC, HORIZONTAL, PLANAR, VERTICAL

SMOOTHINGS = {
    "disabled": "They are not smoothed: intra_smoothing_disabled_flag is set.",
    "DC": "They are not smoothed, as is always so for DC.",
    "4x4": "They are not smoothed, as is always so for a 4x4 block.",
    "near an axis": (
        "They are not smoothed: at {size}x{size}, mode {mode} is too near horizontal or vertical."
    ),
    "1-2-1": "They are smoothed by 1-2-1: at {size}x{size}, {why}.",
    "strong": (
        "Strong smoothing replaces each side by a straight line: the block is 32x32, and the "
        "middle of each side is close to that line."
    ),
}
EDGE_FILTERS = {
    DC: "The edge filter blends the first row and column with their neighbours.",
    HORIZONTAL: "The edge filter adds half of the change along the row above to the first row.",
    VERTICAL: "The edge filter adds half of the change down the left side to the first column.",
}


def reference_samples(box: Box, mode: int, line: Any, picture: Any) -> ReferenceSamples:
    """`line` is what `Predictor.reference_line` gives."""
    available, values, used, case, filters_edges = line
    size = box[2]
    offsets = border_offsets(2 * size, 2 * size)
    why = f"mode {mode} is far enough from horizontal and vertical"
    why = "planar is" if mode == PLANAR else why
    steps = [_availability(available, values)]
    if picture.pps.constrained_intra_pred_flag and not available.all():
        steps.append("With constrained_intra_pred_flag, samples of inter blocks are not available.")
    steps.append(SMOOTHINGS[case].format(size=size, mode=mode, why=why))
    if case == "1-2-1" and size == 32:
        allowed = picture.sps.strong_intra_smoothing_enabled_flag
        steps.append(f"Strong smoothing {'needs straighter sides' if allowed else 'is off'}.")
    steps.append(_edge_filter(mode, size, filters_edges))
    smoothing = case if case in ("1-2-1", "strong") else "none"
    return ReferenceSamples(box, offsets, available, values, used, smoothing, tuple(steps))


def _availability(available: Any, values: Any) -> str:
    found, count = int(available.sum()), len(available)
    if found == count:
        return f"All {count} are available."
    if not found:
        return f"None of the {count} is available, so all are mid-grey, {values[0]}."
    return (
        f"{found} of {count} are available. The others repeat the last available one on the way "
        "from bottom left to top right, or the first where there is none before them."
    )


def _edge_filter(mode: int, size: int, applies: bool) -> str:
    if applies:
        return EDGE_FILTERS[mode]
    if mode not in EDGE_FILTERS:
        return "There is no edge filter: only DC, horizontal and vertical have one."
    return (
        f"There is no edge filter {'at 32x32' if size == 32 else 'with the tools of this block'}."
    )
