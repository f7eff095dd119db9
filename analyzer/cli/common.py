"""Options, messages and exit statuses that the commands share."""

import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from operator import itemgetter
from pathlib import Path

import click

from analyzer.decoder import Decoded, Decoder
from analyzer.memory import keep_freed_memory
from analyzer.open_file import OpenFile
from analyzer.text import counted, printable
from codec.errors import InputError, Problem
from codec.picture import CodedPicture

DONE, STREAM_ERRORS, UNUSABLE = 0, 1, 2
MAX_ERRORS_SHOWN = 20
MAX_DEFAULT_THREADS = 8
# Not checked by click: opening the file names the cause better.
INPUT_PATH = click.Path(readable=False, path_type=Path)


def say(message: str) -> None:
    click.echo(f"bitloupe: {printable(message)}", err=True)


def _picture_range(_: click.Context, __: click.Parameter, text: str) -> slice:
    if match := re.fullmatch(r"([0-9]{0,9})(:([0-9]{0,9}))?", text):
        start = int(match[1] or 0)
        stop = int(match[3]) if match[3] else None if match[2] else start + 1
        if text and (stop is None or start < stop):
            return slice(start, stop)
    raise click.BadParameter(f"'{text}' is not N or A:B with A below B, such as 0:10")


file_argument = click.argument("path", metavar="FILE", type=INPUT_PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Write JSON.")
pictures_option = click.option(
    "--pictures",
    metavar="A:B",
    default=":",
    callback=_picture_range,
    help="From picture A up to, but without, B, in decoding order.",
)
layer_option = click.option(
    "--layer", metavar="N", type=click.IntRange(0, 63), default=0, help="The layer; by default 0."
)
track_option = click.option(
    "--track",
    metavar="N",
    type=click.IntRange(0),
    help="A container's video track, from 0; by default the first that can be analysed.",
)
threads_option = click.option(
    "--threads",
    metavar="N",
    type=click.IntRange(1, 64),
    default=min(os.cpu_count() or 1, MAX_DEFAULT_THREADS),
    help=f"Decoding threads; by default one for each core, up to {MAX_DEFAULT_THREADS}.",
)


class Job:
    """One command's work on one file. It reports the stream's faults and sets the exit status."""

    def __init__(self, file: OpenFile) -> None:
        self.file = file
        self._errors: list[tuple[int, Problem]] = []  # the first few, with their pictures
        self._error_count = 0
        self._pictures_by_caveat: dict[str, list[int]] = {}

    @property
    def status(self) -> int:
        return STREAM_ERRORS if self._error_count else DONE

    def decode(
        self,
        pictures: Sequence[CodedPicture],
        samples: bool,
        threads: int,
        verify: bool = True,
        in_order: bool = True,
    ) -> Iterator[Decoded]:
        keep_freed_memory()
        numbers = (picture.number for picture in pictures)
        decoder = Decoder(self.file.standard, self.file.index.known, None, verify, threads)
        with (
            closing(decoder.run(numbers, samples, in_order=in_order)) as results,
            click.progressbar(
                results,
                len(pictures),
                show_pos=True,
                hidden=not sys.stderr.isatty(),
                file=sys.stderr,
            ) as progress,
        ):
            for decoded in progress:
                self._note(decoded.parsed.coded, decoded.problems, decoded.caveats)
                yield decoded

    def decode_one(self, picture: CodedPicture, threads: int) -> Decoded:
        """Through the file's cache, where a Scene then finds the picture's references."""
        file = self.file
        decoder = Decoder(file.standard, file.index.known, file.cache, threads=threads)
        (decoded,) = decoder.run([picture.number], samples=True)
        self._note(picture, decoded.problems, decoded.caveats)
        return decoded

    def note_header_problems(self, pictures: Iterable[CodedPicture]) -> None:
        """For pictures that are not decoded."""
        for picture in pictures:
            self._note(picture, picture.problems, [])

    def print_messages(self) -> None:
        messages = [f"picture {number}: {problem}" for number, problem in self._errors]
        if more := self._error_count - len(self._errors):
            messages.append(f"and {counted(more, 'more error')}; --pictures narrows them down")
        noted = ((sorted(numbers), caveat) for caveat, numbers in self._pictures_by_caveat.items())
        for numbers, caveat in sorted(noted):
            others = f" (likewise {len(numbers) - 1} more, up to {numbers[-1]})" * (
                len(numbers) > 1
            )
            messages.append(f"picture {numbers[0]}: note: {caveat}{others}")
        for message in messages:
            say(f"{self.file.path}: {message}")

    def _note(self, picture: CodedPicture, problems: Sequence[Problem], caveats: list[str]) -> None:
        if problems:
            self._error_count += len(problems)
            errors = [*self._errors, *((picture.number, problem) for problem in problems)]
            self._errors = sorted(errors, key=itemgetter(0))[:MAX_ERRORS_SHOWN]
        for caveat in caveats:
            self._pictures_by_caveat.setdefault(caveat, []).append(picture.number)


@contextmanager
def job_on(path: Path, track: int | None = None, layer: int = 0) -> Iterator[Job]:
    """Names the file in whatever stops the work, and prints the stream's faults at the end."""
    try:
        with OpenFile(path, track=track, layer=layer) as file:
            job = Job(file)
            with suppress(BrokenPipeError):  # Whoever reads our output has seen enough.
                yield job
            job.print_messages()
    except InputError as error:
        raise click.ClickException(f"{path}: {error}") from error


def require_ending(output: str, endings: Iterable[str]) -> str:
    """The ending of an output file's name. Without one, the first of `endings` applies."""
    allowed = list(endings)
    if not output or output.endswith(("/", os.sep)):
        raise click.BadParameter(f"'{output}' names no file", param_hint="-o")
    _, dot, suffix = Path(output).name.lower().rpartition(".")
    ending = dot + suffix if dot else allowed[0]
    if ending not in allowed:
        raise click.BadParameter(f"'{output}' must end in {', '.join(allowed)}", param_hint="-o")
    return ending
