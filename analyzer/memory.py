"""How memory is used: the window's budget, and the allocator's settings."""

import ctypes
import sys

MEBIBYTE = 1 << 20
DEFAULT_MEMORY = 2048 * MEBIBYTE
LEAST_MEMORY = 1024 * MEBIBYTE
# Qt and Python, the pixels and overlays of the pictures shown and drawn ahead, and work in hand.
OUTSIDE_CACHE = 768 * MEBIBYTE
M_TRIM_THRESHOLD, M_TOP_PAD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -2, -3, -8  # of malloc.h


def cache_budget(memory: int) -> int:
    """The allocator keeps a part of what the cache frees, so the cache gets less than the rest."""
    return (max(memory, LEAST_MEMORY) - OUTSIDE_CACHE) * 4 // 5


def keep_freed_memory() -> None:
    """glibc would return each picture's memory to the system, which then clears it for the next."""
    _set_allocator(M_MMAP_THRESHOLD, 32 * MEBIBYTE)
    _set_allocator(M_TRIM_THRESHOLD, 256 * MEBIBYTE)
    _set_allocator(M_TOP_PAD, 16 * MEBIBYTE)


def share_freed_memory() -> None:
    """With a heap for each thread, what the cache frees in one would be of no use to the others."""
    _set_allocator(M_ARENA_MAX, 1)


def _set_allocator(parameter: int, value: int) -> None:
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(parameter, value)
