"""How a pass offers parts of one picture's work to idle threads."""

from collections.abc import Callable
from typing import NamedTuple


def _one_by_one(work: Callable[[int], None], count: int) -> None:
    for part in range(count):
        work(part)


class Spread(NamedTuple):
    parts: int = 1  # how many are worth making
    # Calls work(0) to work(count - 1), in any order or at once, and returns when all are done.
    run: Callable[[Callable[[int], None], int], None] = _one_by_one


ALONE = Spread()
