"""Limits the threads at work, and lends idle cores to a picture that others wait for."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from codec.spreading import ALONE, Spread

PARTS_PER_CORE = 3  # so that a core that comes late still finds work


class Cores:
    def __init__(self, count: int) -> None:
        self.one = threading.Semaphore(count)  # held while working
        self.spread = Spread(PARTS_PER_CORE * count, self._share) if count > 1 else ALONE
        self._spare = count - 1
        self._helpers = ThreadPoolExecutor(count, "decoder helper")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._helpers.shutdown(cancel_futures=True)

    def _share(self, work: Callable[[int], None], count: int) -> None:
        """The caller holds a core and works too, so it never waits for one."""
        results: list[Future[None]] = [Future() for _ in range(count)]
        parts = enumerate(results)
        offers = [self._helpers.submit(self._help, work, parts) for _ in range(self._spare)]
        _work_through(work, parts)
        for offer in offers:
            offer.cancel()
        for result in results:
            result.result()

    def _help(self, work: Callable[[int], None], parts: Iterator[tuple[int, Future[None]]]) -> None:
        with self.one:
            _work_through(work, parts)


def _work_through(work: Callable[[int], None], parts: Iterator[tuple[int, Future[None]]]) -> None:
    for part, result in parts:
        try:
            work(part)
        except Exception as error:
            result.set_exception(error)
        else:
            result.set_result(None)
