"""How the window's memory budget is shared out."""

MEBIBYTE = 1 << 20
DEFAULT_MEMORY = 2048 * MEBIBYTE
LEAST_MEMORY = 1024 * MEBIBYTE
# Qt and Python, the pixels and overlays of the pictures shown and drawn ahead, and work in hand.
OUTSIDE_CACHE = 768 * MEBIBYTE


def cache_budget(memory: int) -> int:
    """The allocator keeps a part of what the cache frees, so the cache gets less than the rest."""
    return (max(memory, LEAST_MEMORY) - OUTSIDE_CACHE) * 4 // 5
