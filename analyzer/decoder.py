"""Runs passes 2 and 3 for the pictures asked for, and for just those that they depend on."""

from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import CancelledError
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from analyzer.cache import Pass, Step, StepCache
from analyzer.samples import Samples, reconstruct
from analyzer.schedule import Tasks, Team, run_alone
from codec.errors import Problem
from codec.picture import CodedPicture, ParsedPicture
from codec.spreading import ALONE, Spread
from codec.standard import Standard

# Luma samples. Below this, handing a part of a picture to another thread costs more than it saves.
LEAST_TO_SPREAD = 500_000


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
        self,
        numbers: Iterable[int],
        samples: bool,
        cancelled: Callable[[], bool] = lambda: False,
        in_order: bool = True,
    ) -> Generator[Decoded, None, None]:
        """Yields in decoding order, or if that does not matter, as the threads get done."""
        kinds = (Pass.PARSE, Pass.RECONSTRUCT) if samples else (Pass.PARSE,)
        wanted = {self.pictures[number] for number in numbers}
        sources, cached = self._plan([Step(picture, kind) for picture in wanted for kind in kinds])
        steps: list[Step] = []  # by task; a goal repeats the last step of its picture
        needs: list[list[int]] = []
        task_of: dict[Step, int] = {}
        goals = set()
        for step in sorted(sources, key=Step.place):
            task_of[step] = len(steps)
            steps.append(step)
            needs.append([task_of[source] for source in sources.pop(step)])
            if step.kind == kinds[-1] and step.picture in wanted:
                goals.add(len(steps))
                steps.append(step)
                needs.append([task_of[Step(step.picture, kind)] for kind in kinds])

        def perform(task: int, inputs: list[Any], spread: Spread) -> ParsedPicture | Samples:
            if cancelled():
                raise CancelledError
            if result := cached.pop(steps[task], None):
                return result
            pictures = (steps[need].picture for need in needs[task])
            return self._perform(steps[task], zip(pictures, inputs, strict=True), spread)

        tasks = Tasks(needs, goals, perform)
        run = Team(tasks, self.threads, in_order).run() if self.threads > 1 else run_alone(tasks)
        with closing(run):
            for results in run:
                yield Decoded(results[0], results[1] if samples else None)

    def _needs(self, step: Step) -> list[Step]:
        picture, kind = step
        layer = self.pictures if picture.layer == self.pictures[0].layer else picture.same_layer
        numbers = picture.needs_motion_of if kind == Pass.PARSE else picture.needs_samples_of
        needs = [Step(layer[number], kind) for number in numbers]
        needs += [Step(source, kind) for source in picture.needs_layers]
        return needs if kind == Pass.PARSE else [Step(picture, Pass.PARSE), *needs]

    def _plan(
        self, unvisited: list[Step]
    ) -> tuple[dict[Step, list[Step]], dict[Step, ParsedPicture | Samples]]:
        """All steps with those that they need, and the results that the cache already has."""
        sources: dict[Step, list[Step]] = {}
        cached = {}
        while unvisited:
            step = unvisited.pop()
            if step in sources:
                continue
            if self.cache and (result := self.cache.get(step)):
                cached[step], sources[step] = result, []
            else:
                sources[step] = self._needs(step)
                unvisited += sources[step]
        return sources, cached

    def _perform(
        self, step: Step, inputs: Iterable[tuple[CodedPicture, Any]], spread: Spread
    ) -> ParsedPicture | Samples:
        picture = step.picture
        earlier = {
            source.number if source.layer == picture.layer else ~source.layer: result
            for source, result in inputs
        }
        result: ParsedPicture | Samples
        if step.kind == Pass.PARSE:
            result = self.standard.parse(picture, earlier)
        else:
            size = picture.sequence.format
            spread = spread if size.width * size.height >= LEAST_TO_SPREAD else ALONE
            parsed = earlier.pop(picture.number)
            result = reconstruct(self.standard, parsed, earlier, self.verify, spread)
        if self.cache:
            self.cache.put(step, result)
        return result
