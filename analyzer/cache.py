"""Keeps the most recently used results of parsing and reconstruction within a memory budget."""

import threading
from enum import IntEnum
from typing import Any, NamedTuple

from cachetools import LRUCache

from codec.picture import CodedPicture

DEFAULT_BUDGET = 1 << 30


class Pass(IntEnum):
    PARSE = 0
    RECONSTRUCT = 1


class Step(NamedTuple):
    """One pass over one picture, of any layer."""

    picture: CodedPicture
    kind: Pass

    def place(self) -> tuple[int, int, Pass]:
        """In this order, each step follows all that it needs."""
        return self.picture.serial, self.picture.number, self.kind


class StepCache:
    def __init__(self, budget: int) -> None:
        self._results: LRUCache[Step, Any] = LRUCache(budget, lambda result: result.nbytes)
        self._lock = threading.Lock()

    @property
    def nbytes(self) -> int:
        return int(self._results.currsize)

    def get(self, step: Step) -> Any:
        with self._lock:
            return self._results.get(step)

    def put(self, step: Step, result: Any) -> None:
        if result.nbytes <= self._results.maxsize:
            with self._lock:
                self._results[step] = result
