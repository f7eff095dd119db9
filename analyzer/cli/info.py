"""`bitloupe info`."""

import json
from pathlib import Path

import click

from analyzer.cli import common
from analyzer.summary import summarise, summary_lines
from analyzer.text import printable


@click.command()
@common.file_argument
@common.json_option
@common.track_option
@common.layer_option
def info(path: Path, as_json: bool, track: int | None, layer: int) -> int:
    """Say what the stream is, from its headers."""
    with common.job_on(path, track, layer) as job:
        summary = summarise(job.file)
        job.note_header_problems(job.file.index.known)
        if as_json:
            click.echo(json.dumps(summary, indent=2))
        else:
            click.echo(
                "\n".join(
                    printable(f"{name:<12} {value}") for name, value in summary_lines(summary)
                )
            )
    return job.status
