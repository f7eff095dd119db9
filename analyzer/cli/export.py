"""`bitloupe export`."""

from collections.abc import Iterator
from pathlib import Path

import click

from analyzer import tables
from analyzer.cli import common
from analyzer.output_file import open_output
from analyzer.table_files import WRITERS
from codec.picture import Rows
from codec.tally import Tally


@click.command(epilog=f"TABLE is one of: {', '.join(tables.TABLE_NAMES)}.")
@common.file_argument
@click.argument("table", metavar="TABLE", type=click.Choice(tables.TABLE_NAMES))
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
    write = WRITERS[common.require_ending(output, WRITERS)]
    with common.job_on(path, track, layer) as job, open_output(output, path) as file:
        write(_pieces(job, table, pictures, threads), table, file)
    return job.status


def _pieces(job: common.Job, table: str, pictures: slice, threads: int) -> Iterator[Rows]:
    selection = job.file.index.select(pictures)
    if table == "pictures":
        job.file.index.all()  # A picture's place in output order depends on those after it.
        job.note_header_problems(selection)
        yield tables.pictures(selection)
    elif table == "elements":
        tally = Tally()
        for decoded in job.decode(selection, False, threads):
            decoded.parsed.tally_into(tally)
        yield tables.elements(tally)
    else:
        for decoded in job.decode(selection, False, threads):
            yield tables.BLOCK_TABLES[table](decoded.parsed, job.file.standard)
