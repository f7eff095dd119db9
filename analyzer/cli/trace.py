"""`bitloupe trace`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.text import printable
from analyzer.trace import Bin, SyntaxElement, elements_by_unit
from codec.picture import ParsedPicture
from codec.standard import Standard
from codec.syntax import subscripted

LINE = "{:<10} {:<7} {:<6} {:<44} {:>8} {:>14} {:>10}\n"


@click.command()
@common.file_argument
@common.picture_option
@click.option("--bins", is_flag=True, help="Also each bin, with its context, states and range.")
@common.track_option
@common.layer_option
@common.threads_option
def trace(path: Path, picture: int, bins: bool, track: int | None, layer: int, threads: int) -> int:
    """List one picture's syntax elements with their costs."""
    with job_on(path, track, layer) as job:
        (decoded,) = job.decode([job.file.index.one(picture)], False, threads)
        sys.stdout.writelines(_lines(job.file.standard, decoded.parsed, bins))
        sys.stdout.flush()
    return job.status


def _lines(standard: Standard, parsed: ParsedPicture, bins: bool) -> Iterator[str]:
    yield f"# picture {parsed.coded.number}, POC {parsed.coded.poc}\n"
    yield LINE.format("# x,y", "size", "plane", "element", "value", "position", "bits")
    for info, elements in elements_by_unit(standard, parsed, bins):
        yield f"# NAL unit {printable(info.name)}\n"
        for element in elements:
            yield _element_line(element)
            yield from map(_bin_line, element.bins)


def _element_line(element: SyntaxElement) -> str:
    block = element.block
    return LINE.format(
        f"{block[0]},{block[1]}" if block else "-",
        f"{block[2]}x{block[3]}" if block else "-",
        element.component or "-",
        subscripted(element.name, element.subscripts) if element.subscripts else element.name,
        "-" if element.value is None else element.value,
        f"{element.position:.4f}",
        f"{element.bits:.4f}",
    )


def _bin_line(decision: Bin) -> str:
    context = ""
    if decision.state_before and decision.state_after:
        states = "{}/{} -> {}/{}".format(*decision.state_before, *decision.state_after)
        context = f" {decision.context} state {states}"
    return f"    bin {decision.value} {decision.kind}{context} range {decision.range}\n"
