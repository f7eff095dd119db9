"""`bitloupe stats`."""

import glob
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import click

from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.cli.text_table import table_lines
from analyzer.histograms import HISTOGRAMS
from analyzer.output_file import open_output
from analyzer.splits import SPLIT_TITLES
from analyzer.statistics import Statistics, as_one_table
from analyzer.table_files import WRITERS
from analyzer.text import counted, printable, unexpected
from codec.errors import InputError
from codec.picture import Rows

Report = dict[str, Any]
FIGURES = {
    "count": "Count:,",
    "bits": "Bits:,.1f",
    "share": "Share:.2%",
    "context_bins": "Context bins:,",
    "bypass_bins": "Bypass bins:,",
}


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=common.INPUT_PATH)
@common.json_option
@click.option(
    "-o", "--output", metavar="OUT", help="All as one table: .csv, .jsonl, .npz, or - for CSV."
)
@click.option(
    "--by", type=click.Choice(list(SPLIT_TITLES)), help="Split the printed groups and elements."
)
@click.option(
    "--jobs", metavar="N", type=click.IntRange(1, 61), default=1, help="Files to work on at once."
)
@common.pictures_option
@common.track_option
@common.layer_option
@common.threads_option
def stats(
    paths: tuple[Path, ...],
    as_json: bool,
    output: str | None,
    by: str | None,
    jobs: int,
    pictures: slice,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Show bits and bins by element, and histograms of modes."""
    if as_json and output is not None:
        raise click.UsageError("give --json or -o, not both")
    paths = tuple(match for path in paths for match in _matches(path))
    jobs = min(jobs, len(paths))
    work = partial(_report, pictures, track, layer, max(threads // jobs, 1))
    statuses: list[int] = []

    def reports() -> Iterator[Report]:
        results: Iterable[tuple[int, Report | None] | None] = map(work, paths)
        if jobs > 1:
            from analyzer.cli.processes import on_processes  # Slow to import.

            results = on_processes(work, paths, jobs)
        for result in results:
            status, report = result or (common.UNUSABLE, None)
            statuses.append(status)
            if report:
                yield report

    if output is not None:
        _write(map(as_one_table, reports()), output, paths)
    elif found := list(reports()):
        text = json.dumps({"files": found}, indent=2) if as_json else "\n".join(_lines(found, by))
        click.echo(text)
    return max(statuses)


def _matches(path: Path) -> list[Path]:
    """Windows' shells leave a pattern to the program."""
    names = [] if path.exists() else sorted(glob.glob(str(path)))  # noqa: PTH207
    return [Path(name) for name in names] or [path]


def _write(pieces: Iterator[Rows], output: str, paths: Sequence[Path]) -> None:
    """Nothing is written unless a file could be used."""
    write = WRITERS[common.require_ending(output, WRITERS)]
    if (first := next(pieces, None)) is not None:
        try:
            with open_output(output, *paths) as file:
                write(chain([first], pieces), "stats", file)
        except InputError as error:
            raise click.ClickException(f"{output}: {error}") from error


def _report(
    pictures: slice, track: int | None, layer: int, threads: int, path: Path
) -> tuple[int, Report | None]:
    try:
        with job_on(path, track, layer) as job:
            statistics = Statistics(job.file.standard)
            selection = job.file.index.select(pictures)
            for decoded in job.decode(selection, False, threads, in_order=False):
                statistics.add(decoded.parsed)
        return job.status, {"file": str(path), **statistics.report()}
    except click.ClickException as error:
        common.say(error.format_message())
    except Exception as error:  # The other files are still worth having.
        common.say(f"{path}: {unexpected(error)}")
    return common.UNUSABLE, None


def _lines(reports: Sequence[Report], by: str | None) -> Iterator[str]:
    for report in reports:
        pictures = counted(report["pictures"], "picture")
        yield f"{printable(report['file'])}: {pictures}, {report['bits']:,} bits"

    def table(rows_by_file: Iterable[list[Any]], **columns: str) -> Iterator[str]:
        pairs = zip(reports, rows_by_file, strict=True)
        rows = [{"file": report["file"], **row} for report, rows in pairs for row in rows]
        yield ""
        yield from table_lines(rows, **({"file": "File"} if len(reports) > 1 else {}), **columns)

    parts = [report["splits"][by] if by else report for report in reports]
    label = {by: SPLIT_TITLES[by]} if by else {}
    bits_first = {name: FIGURES[name] for name in ("bits", "share", *FIGURES)}
    yield from table((part["groups"] for part in parts), **label, group="Group", **bits_first)
    for name, title in SPLIT_TITLES.items():
        totals = [report["splits"][name]["totals"] for report in reports]
        if any(len(parts) > 1 for parts in totals):
            yield from table(totals, **{name: title}, **bits_first)
    yield from table(map(_shares, reports), title="Histogram", of="Of", shares="Shares")
    elements = (part["elements"] for part in parts)
    yield from table(elements, **label, element="Element", group="Group", **FIGURES)


def _shares(report: Report) -> list[dict[str, str]]:
    return [
        {
            "title": HISTOGRAMS[name].title,
            "of": "area" if HISTOGRAMS[name].by_area else "count",
            "shares": ", ".join(f"{row['value']}: {row['share']:.1%}" for row in rows),
        }
        for name, rows in report["histograms"].items()
        if rows
    ]
