"""Runs one function on many files, on several processes."""

import io
import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import TypeVar

import click

from analyzer.cli import common

Result = TypeVar("Result")


def on_processes(
    work: Callable[[Path], Result], paths: Sequence[Path], jobs: int
) -> Iterator[Result | None]:
    """Results and messages come in the order of `paths`. None for a file whose process died."""
    done = 0
    while done < len(paths):
        try:
            for result in _until_one_dies(work, paths[done:], jobs):
                done += 1
                yield result
        except BrokenProcessPool:
            # A death ends the whole pool, so only a try by itself shows whether this file is why.
            try:
                yield from _until_one_dies(work, paths[done : done + 1], 1)
            except BrokenProcessPool:
                common.say(f"{paths[done]}: its process was killed, perhaps for want of memory")
                yield None
            done += 1


def _until_one_dies(
    work: Callable[[Path], Result], paths: Sequence[Path], jobs: int
) -> Iterator[Result]:
    with _pool(min(jobs, len(paths))) as pool:
        for future in [pool.submit(_with_messages, work, path) for path in paths]:
            result, messages = future.result()
            click.echo(messages, nl=False, err=True)
            yield result


@contextmanager
def _pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """An interrupt is left to this process, which then ends the others."""
    context, others = multiprocessing.get_context("spawn"), set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        try:
            yield pool
        except BaseException:
            for child in set(multiprocessing.active_children()) - others:
                child.terminate()
            raise


def _with_messages(work: Callable[[Path], Result], path: Path) -> tuple[Result, str]:
    with redirect_stderr(io.StringIO()) as messages:
        return work(path), messages.getvalue()
