"""Runs passes 2 and 3 for the pictures asked for, and for just those that they depend on."""

from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from analyzer.cache import Pass, Step, StepCache
from analyzer.cores import Cores
from analyzer.samples import Samples, reconstruct
from codec.errors import Problem
from codec.picture import CodedPicture, ParsedPicture
from codec.standard import Standard

STEPS_AHEAD_PER_THREAD = 8


@dataclass(frozen=True, slots=True)
class Decoded:
    parsed: ParsedPicture
    samples: Samples | None

    @property
    def problems(self) -> list[Problem]:
        mismatch = [self.samples.mismatch] if self.samples and self.samples.mismatch else []
        return [*self.parsed.coded.problems, *self.parsed.problems, *mismatch]

    @property
    def caveats(self) -> list[str]:
        """Why what is shown of this picture may differ from what its encoder meant."""
        caveats = []
        if self.parsed.coded.skipped:
            caveats.append(f"a decoder skips it, as {self.parsed.coded.skipped}")
        if not self.parsed.motion_reliable:
            caveats.append(
                "its motion vectors may be wrong: some derive from missing or damaged data"
            )
        if self.samples and not self.samples.reliable and not self.problems:
            caveats.append("its samples may be wrong: it is predicted from missing or damaged data")
        return caveats


@dataclass(frozen=True, slots=True)
class Decoder:
    standard: Standard
    pictures: Sequence[CodedPicture]
    cache: StepCache | None = None
    verify: bool = True
    threads: int = 1

    def run(
        self, numbers: Iterable[int], samples: bool, cancelled: Callable[[], bool] = lambda: False
    ) -> Generator[Decoded, None, None]:
        """Yields in decoding order. A result is held only until its last user has started."""
        kinds = (Pass.PARSE, Pass.RECONSTRUCT) if samples else (Pass.PARSE,)
        wanted = {Step(self.pictures[number], kind) for number in numbers for kind in kinds}
        steps, users, held = self._plan(wanted)
        depth = STEPS_AHEAD_PER_THREAD * self.threads if self.threads > 1 else 0
        # Steps wait for their inputs on the pool's spare threads; `cores` limits those at work.
        # They start in order, so the oldest can always run.
        started: deque[tuple[Step, Future[Any]]] = deque()
        upcoming = iter(steps)
        with Cores(self.threads) as cores, ThreadPoolExecutor(2 * self.threads, "decoder") as pool:
            start = pool.submit if depth else _run_now
            for _ in steps:
                while len(started) <= depth and (step := next(upcoming, None)):
                    if cancelled():
                        raise CancelledError
                    if step not in held:
                        inputs = {need: _take(held, users, need) for need in self._needs(step)}
                        held[step] = start(self._perform, step, inputs, cores, cancelled)
                    started.append((step, _take(held, users, step)))
                step, future = started.popleft()
                result = future.result()
                if step.kind == Pass.PARSE:
                    parsed = result
                if step in wanted and step.kind == kinds[-1]:
                    yield Decoded(parsed, result if samples else None)

    def _needs(self, step: Step) -> list[Step]:
        picture, parses = step.picture, step.kind == Pass.PARSE
        layer = self.pictures if picture.layer == self.pictures[0].layer else picture.same_layer
        numbers = picture.needs_motion_of if parses else picture.needs_samples_of
        sources = (*(layer[number] for number in numbers), *picture.needs_layers)
        needs = [Step(source, step.kind) for source in sources]
        return needs if parses else [Step(picture, Pass.PARSE), *needs]

    def _plan(self, wanted: set[Step]) -> tuple[list[Step], Counter[Step], dict[Step, Future[Any]]]:
        """All steps in order, how often each is taken, and those that the cache already has."""
        users = Counter(wanted)
        cached: dict[Step, Future[Any]] = {}
        unvisited = list(wanted)
        while unvisited:
            step = unvisited.pop()
            if self.cache and (result := self.cache.get(step)):
                cached[step] = _run_now(lambda value: value, result)
                continue
            for need in self._needs(step):
                if need not in users:
                    users[need] = 1
                    unvisited.append(need)
                users[need] += 1
        return sorted(users, key=Step.place), users, cached

    def _perform(
        self,
        step: Step,
        inputs: Mapping[Step, Future[Any]],
        cores: Cores,
        cancelled: Callable[[], bool],
    ) -> ParsedPicture | Samples:
        picture = step.picture
        earlier = {
            source.number if source.layer == picture.layer else ~source.layer: future.result()
            for (source, _), future in inputs.items()
        }
        result: ParsedPicture | Samples
        with cores.one:
            if self.threads > 1 and cancelled():  # Many steps may be waiting their turn.
                raise CancelledError
            if step.kind == Pass.PARSE:
                result = self.standard.parse(picture, earlier)
            else:
                result = reconstruct(
                    self.standard, earlier.pop(picture.number), earlier, self.verify, cores.spread
                )
        if self.cache:
            self.cache.put(step, result)
        return result


def _take(held: dict[Step, Future[Any]], users: Counter[Step], step: Step) -> Future[Any]:
    users[step] -= 1
    return held[step] if users[step] else held.pop(step)


def _run_now(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    future: Future[Any] = Future()
    future.set_result(function(*arguments))
    return future
