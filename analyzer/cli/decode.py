"""`bitloupe decode`."""

import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.decoder import Decoded
from analyzer.output_file import open_output
from analyzer.text import counted
from analyzer.video_files import in_output_order, write_frames, y4m_header


@click.command()
@common.file_argument
@click.option("-o", "--output", metavar="OUT", help="A .yuv or .y4m file, or - for raw planes.")
@click.option("--no-verify", is_flag=True, help="Do not check picture hashes.")
@common.pictures_option
@common.track_option
@common.layer_option
@common.threads_option
def decode(
    path: Path,
    output: str | None,
    no_verify: bool,
    pictures: slice,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Decode to samples, and check the picture hashes."""
    is_y4m = output is not None and common.require_ending(output, (".yuv", ".y4m")) == ".y4m"
    if output == "-" and sys.stdout.isatty():
        raise click.UsageError("samples are not written to a terminal; redirect standard output")
    counts = Counter(right=0, wrong=0, absent=0)
    with job_on(path, track, layer) as job:
        job.file.index.all()  # A picture's place in output order depends on those after it.
        selection = job.file.index.select(pictures)
        job.note_header_problems(picture for picture in selection if picture.skipped)
        decodable = [picture for picture in selection if not picture.skipped]
        decoded = job.decode(decodable, True, threads, not no_verify, in_order=output is not None)
        decoded = _counting_hashes(decoded, counts)
        if output is None:
            deque(decoded, maxlen=0)
        else:
            header = y4m_header(selection) if is_y4m else b""
            with open_output(output, path) as file:
                file.write(header)
                write_frames(in_output_order(decoded, selection), file, b"FRAME\n" * is_y4m)
        parts = [f"{counted(len(decodable), 'picture')} decoded"]
        if skipped := len(selection) - len(decodable):
            parts.append(f"{skipped} skipped")
        parts.append(f"{sum(picture.output_index is not None for picture in selection)} for output")
        hashes = ", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count)
        verdicts = f"; picture hashes: {hashes}" if hashes and not no_verify else ""
        common.say(f"{path}: {', '.join(parts)}{verdicts}")
    return job.status


def _counting_hashes(decoded: Iterable[Decoded], counts: Counter[str]) -> Iterator[Decoded]:
    for picture in decoded:
        assert picture.samples
        wrong, right = picture.samples.mismatch, picture.samples.verified
        counts["wrong" if wrong else "right" if right else "absent"] += 1
        yield picture
