"""`bitloupe export`."""

from pathlib import Path

import click

from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.export import EXPORT_NAMES, HEADER_ONLY, endings_for, select, write_table
from analyzer.output_file import open_output


@click.command(epilog=f"TABLE is one of: {', '.join(EXPORT_NAMES)}.")
@common.file_argument
@click.argument("table", metavar="TABLE", type=click.Choice(EXPORT_NAMES))
@click.option("-o", "--output", metavar="OUT", default="-", help="A .csv, .jsonl or .npz file.")
@common.pictures_option
@common.track_option
@common.layer_option
@common.threads_option
def export(
    path: Path,
    table: str,
    output: str,
    pictures: slice,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Write a table; by default as CSV on standard output."""
    ending = common.require_ending(output, endings_for(table))
    with job_on(path, track, layer) as job, open_output(output, path) as file:
        selection = select(job.file, table, pictures)
        if table in HEADER_ONLY:
            job.note_header_problems(selection)
        write_table(job.file, table, selection, job.decode(selection, False, threads), ending, file)
    return job.status
