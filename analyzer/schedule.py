"""Runs tasks that depend on each other, on one thread or several, holding few results at a time."""

import threading
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from heapq import heappop, heappush
from typing import Any

from codec.spreading import ALONE, Spread

TASKS_AHEAD_PER_THREAD = 12
PARTS_PER_THREAD = 3  # so that a thread that comes late still finds work


class Tasks:
    """Numbered so that each follows all that it `needs`.

    `perform` takes a task's number, the results that it needs, and a way to share out its work.
    A goal is not performed: what it needs is yielded to the caller.
    """

    def __init__(
        self,
        needs: Sequence[Sequence[int]],
        goals: set[int],
        perform: Callable[[int, list[Any], Spread], Any],
    ) -> None:
        self.needs, self.goals, self.perform = needs, goals, perform
        self.results: dict[int, Any] = {}
        self._last_users = [0] * len(needs)
        self._users_left = [0] * len(needs)
        for task, inputs in enumerate(needs):
            for need in inputs:
                self._users_left[need] += 1
                self._last_users[need] = task

    def take_inputs(self, task: int) -> list[Any]:
        """A result is held only until its last user has started."""
        inputs = []
        for need in self.needs[task]:
            self._users_left[need] -= 1
            inputs.append(self.results[need] if self._users_left[need] else self.results.pop(need))
        return inputs

    def independent_runs(self) -> Iterator[range]:
        start = reach = 0
        for task, last_user in enumerate(self._last_users):
            reach = max(reach, last_user)
            if reach <= task:
                yield range(start, task + 1)
                start = task + 1


def run_alone(tasks: Tasks) -> Generator[list[Any], None, None]:
    for task in range(len(tasks.needs)):
        if task in tasks.goals:
            yield tasks.take_inputs(task)
        else:
            tasks.results[task] = tasks.perform(task, tasks.take_inputs(task), ALONE)


@dataclass(slots=True)
class _Lane:
    """Tasks that need nothing from outside."""

    oldest: int  # that is not done
    admitted: int  # those from here on may not start yet, which bounds the memory
    end: int


class Team:
    """Starts each task once its inputs are there. The caller's thread is one of the team.

    Unless the goals are wanted `in_order`, several independent runs are worked on at once.
    """

    def __init__(self, tasks: Tasks, threads: int, in_order: bool) -> None:
        self._tasks, self._threads, self._in_order = tasks, threads, in_order
        runs = [range(len(tasks.needs))] if in_order else tasks.independent_runs()
        self._later_lanes = (_Lane(run.start, run.start, run.stop) for run in runs)
        self._lanes: list[_Lane] = []
        self._done = bytearray(len(tasks.needs))
        self._waiting_for: defaultdict[int, list[int]] = defaultdict(list)
        self._ready: list[int] = []  # a heap, as is the next
        self._reached_goals: list[int] = []
        self._offers: list[Callable[[], None]] = []
        self._helpers = ThreadPoolExecutor(threads - 1, "decoder")
        self._idle_helpers = threads - 1
        self._failure: BaseException | None = None
        self._stopped = False
        self._changed = threading.Condition(threading.Lock())  # guards all of the above

    def run(self) -> Generator[list[Any], None, None]:
        try:
            with self._changed:
                self._admit()
            for goal in sorted(self._tasks.goals):
                yield self._work_until(goal if self._in_order else None)
        finally:
            self._stopped = True
            self._helpers.shutdown()

    def _work_until(self, goal: int | None) -> list[Any]:
        while True:
            with self._changed:
                if self._failure:
                    raise self._failure
                if self._reached_goals and goal in (None, self._reached_goals[0]):
                    task = heappop(self._reached_goals)
                    inputs = self._tasks.take_inputs(task)
                    self._finish(task)
                    self._call_helpers()
                    return inputs
                if not (work := self._next_work()):
                    self._changed.wait()
                    continue
            work()

    def _help(self) -> None:
        """Ends rather than waits, so that a run that is never finished leaves no thread behind."""
        try:
            while True:
                with self._changed:
                    if self._stopped or not (work := self._next_work()):
                        self._idle_helpers += 1
                        return
                work()
        except BaseException as error:
            with self._changed:
                self._failure, self._stopped = self._failure or error, True
                self._changed.notify()

    def _next_work(self) -> Callable[[], None] | None:
        if self._offers:
            return self._offers.pop()
        if not self._ready:
            return None
        task = heappop(self._ready)
        self._call_helpers()
        spread = ALONE
        if len(self._lanes) < self._threads and len(self._ready) < self._threads:
            spread = Spread(PARTS_PER_THREAD * self._threads, self._share)
        return partial(self._perform, task, self._tasks.take_inputs(task), spread)

    def _perform(self, task: int, inputs: list[Any], spread: Spread) -> None:
        result = self._tasks.perform(task, inputs, spread)
        with self._changed:
            self._tasks.results[task] = result
            self._finish(task)
            self._changed.notify()

    def _finish(self, task: int) -> None:
        self._done[task] = True
        for user in self._waiting_for.pop(task, ()):
            self._queue(user)
        self._admit()

    def _admit(self) -> None:
        for lane in self._lanes:
            while lane.oldest < lane.end and self._done[lane.oldest]:
                lane.oldest += 1
        self._lanes = [lane for lane in self._lanes if lane.oldest < lane.end]
        while len(self._lanes) < 2 * self._threads and (new := next(self._later_lanes, None)):
            self._lanes.append(new)
        ahead = TASKS_AHEAD_PER_THREAD * self._threads // max(len(self._lanes), 1)
        for lane in self._lanes:
            while lane.admitted < min(lane.oldest + ahead, lane.end):
                self._queue(lane.admitted)
                lane.admitted += 1

    def _queue(self, task: int) -> None:
        for need in self._tasks.needs[task]:
            if not self._done[need]:
                self._waiting_for[need].append(task)
                return
        heappush(self._reached_goals if task in self._tasks.goals else self._ready, task)

    def _call_helpers(self) -> None:
        for _ in range(min(self._idle_helpers, len(self._ready) + len(self._offers))):
            self._idle_helpers -= 1
            self._helpers.submit(self._help)

    def _share(self, work: Callable[[int], None], count: int) -> None:
        """The thread that offers the parts works on them too, so it never waits for an idle one."""
        results: list[Future[None]] = [Future() for _ in range(count)]
        offer = partial(_work_through, work, enumerate(results))
        with self._changed:
            self._offers += [offer] * (self._threads - 1)
            self._call_helpers()
            self._changed.notify()
        offer()
        with self._changed:
            self._offers = [other for other in self._offers if other is not offer]
        for result in results:
            result.result()


def _work_through(work: Callable[[int], None], parts: Iterator[tuple[int, Future[None]]]) -> None:
    for part, result in parts:
        try:
            work(part)
        except BaseException as error:  # An interrupt too: its owner must not wait for ever.
            result.set_exception(error)
        else:
            result.set_result(None)
