"""Scan orders (clauses 6.5.3 to 6.5.5)."""

from functools import cache

DIAGONAL, HORIZONTAL, VERTICAL = range(3)


@cache
def scan_order(size: int, scan_idx: int) -> tuple[tuple[int, int], ...]:
    """The (x, y) of each position of a square block, in scan order."""
    positions = [(x, y) for y in range(size) for x in range(size)]
    if scan_idx == DIAGONAL:
        positions.sort(key=lambda position: (sum(position), position[0]))
    elif scan_idx == VERTICAL:
        positions.sort()
    return tuple(positions)
