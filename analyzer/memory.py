"""How memory is used: the window's budget, and the allocator's settings."""

import ctypes
import sys

MEBIBYTE = 1 << 20
DEFAULT_MEMORY = 2048 * MEBIBYTE
LEAST_MEMORY = 1024 * MEBIBYTE
# Qt and Python, the pixels and overlays of the pictures shown and drawn ahead, and work in hand.
OUTSIDE_CACHE = 768 * MEBIBYTE
M_TRIM_THRESHOLD, M_TOP_PAD, M_MMAP_THRESHOLD = -1, -2, -3  # of malloc.h


def cache_budget(memory: int) -> int:
    """The allocator keeps a part of what the cache frees, so the cache gets less than the rest."""
    return (max(memory, LEAST_MEMORY) - OUTSIDE_CACHE) * 3 // 4


def keep_freed_memory() -> None:
    """glibc would return each picture's memory to the system, which then clears it for the next."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(M_MMAP_THRESHOLD, 32 * MEBIBYTE)
        mallopt(M_TRIM_THRESHOLD, 256 * MEBIBYTE)
        mallopt(M_TOP_PAD, 16 * MEBIBYTE)
