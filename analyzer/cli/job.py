"""Opens and decodes a file for a command."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import click

from analyzer.cli.common import DONE, STREAM_ERRORS, say
from analyzer.cli.faults import Faults
from analyzer.decoder import Decoded, Decoder
from analyzer.memory import keep_freed_memory
from analyzer.open_file import OpenFile
from codec.errors import InputError
from codec.picture import CodedPicture


class Job:
    """One command's work on one file. It reports the stream's faults and sets the exit status."""

    def __init__(self, file: OpenFile) -> None:
        self.file = file
        self.faults = Faults()

    @property
    def status(self) -> int:
        return STREAM_ERRORS if self.faults.errors else DONE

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
                self.faults.add(decoded.parsed.coded.number, decoded.problems, decoded.caveats)
                yield decoded

    def decode_one(self, picture: CodedPicture, threads: int) -> Decoded:
        """Through the file's cache, where a Scene then finds the picture's references."""
        file = self.file
        decoder = Decoder(file.standard, file.index.known, file.cache, threads=threads)
        (decoded,) = decoder.run([picture.number], samples=True)
        self.faults.add(picture.number, decoded.problems, decoded.caveats)
        return decoded

    def note_header_problems(self, pictures: Iterable[CodedPicture]) -> None:
        """For pictures that are not decoded."""
        for picture in pictures:
            self.faults.add(picture.number, picture.problems)


@contextmanager
def job_on(path: Path, track: int | None = None, layer: int = 0) -> Iterator[Job]:
    """Names the file in whatever stops the work, and prints the stream's faults at the end."""
    try:
        with OpenFile(path, track=track, layer=layer) as file:
            job = Job(file)
            with suppress(BrokenPipeError):  # Whoever reads our output has seen enough.
                yield job
            for line in job.faults.lines():
                say(f"{path}: {line}")
    except InputError as error:
        raise click.ClickException(f"{path}: {error}") from error
