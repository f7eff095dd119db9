"""How the levels of a transform block were scanned and signed (clause 7.3.8.11)."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.explanations import Levels
from codec.hevc.scan import scan_order
from codec.picture import RDPCM_DIRECTIONS, ParsedPicture
from codec.recordings import Trace

SCANS = ("diagonal", "horizontal", "vertical")
SCAN_REASONS = (
    "",
    "The scan is horizontal, as the block is small and its intra mode is near vertical.",
    "The scan is vertical, as the block is small and its intra mode is near horizontal.",
)


def levels_at(
    parsed: ParsedPicture, cu_row: int, x: int, y: int, trace: Callable[[], Trace]
) -> list[Levels]:
    """`trace` is that of the CU's CTU."""
    cu, found = parsed.tables.cus[cu_row], []
    first = int(cu["first_residual"])
    for row in range(first, first + int(cu["residual_count"]) * (not (cu["pcm"] or cu["palette"]))):
        block = parsed.tables.residuals[row]
        shift_x, shift_y = parsed.coded.sequence.format.subsampling(block["component"])
        left, top, size = int(block["x"]), int(block["y"]), 1 << int(block["log2_size"])
        if left <= x >> shift_x < left + size and top <= y >> shift_y < top + size:
            order, hidden = _order(size, int(block["scan_idx"])), ()
            if block["hides_signs"] and block["coefficient_count"] > 1:
                signs = _signs_sent(trace(), block["component"], left << shift_x, top << shift_y)
                hidden = _hidden_signs(parsed, block, signs)
            box, scan = (left, top, size, size), SCANS[block["scan_idx"]]
            found.append(Levels(row, box, scan, order, hidden, _steps(parsed, block, hidden)))
    return found


@cache
def _order(size: int, scan_idx: int) -> NDArray[Any]:
    sub_blocks, within = (np.array(scan_order(side, scan_idx)) for side in (size // 4, 4))
    return np.reshape(4 * sub_blocks[:, None] + within, (-1, 2))


def _signs_sent(trace: Trace, component: int, x: int, y: int) -> list[int]:
    """For each sub-block with levels, in the order of parsing."""
    rows = trace.elements
    element = [name for name, _ in trace.names].index("coeff_sign_flag")
    is_own = (rows["component"] == component) & (rows["x"] == x) & (rows["y"] == y)
    places = np.flatnonzero(is_own & (rows["element"] == element) & (rows["cu"] >= 0))
    return [len(run) for run in np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)]


def _hidden_signs(parsed: ParsedPicture, block: Any, signs: list[int]) -> Any:
    """Where a sign fewer than levels was sent, it is that of the level parsed last."""
    first = int(block["first_coefficient"])
    levels = parsed.tables.coefficients[first : first + int(block["coefficient_count"])]
    sub_blocks: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for x, y in levels[["x", "y"]].tolist():
        sub_blocks.setdefault((x >> 2, y >> 2), []).append((x, y))
    return tuple(
        positions[-1]
        for positions, sent in zip(sub_blocks.values(), signs, strict=True)
        if sent < len(positions)
    )


def _steps(parsed: ParsedPicture, block: Any, hidden: Any) -> tuple[str, ...]:
    steps = [SCAN_REASONS[block["scan_idx"]]]
    if block["rotated"]:
        steps.append("The residual is turned by 180°.")
    if block["rdpcm"]:
        steps.append(f"Residual DPCM adds up the values, {RDPCM_DIRECTIONS[block['rdpcm']]}ly.")
    tus = parsed.tables.tus
    own = tus[(tus["x"] == block["x"]) & (tus["y"] == block["y"])]
    if len(own) and (scale := own["res_scale"][0, block["component"]]):
        steps.append(f"The residual includes {scale}/8 of that of luma.")
    if len(own) and own["act"][0]:
        steps.append("The residual is shown after the adaptive colour transform has been undone.")
    if hidden:
        steps.append(
            "A hidden sign is not sent: it is minus if the magnitudes of its 4x4 sub-block add up "
            "to an odd number."
        )
    return tuple(filter(None, steps))
