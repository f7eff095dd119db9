"""`bitloupe info`."""

import json
from collections.abc import Callable
from pathlib import Path

import click

from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.containers.facts import NoSamplesError
from analyzer.containers.report import Facts, Lines
from analyzer.summary import summarise, summarise_empty
from analyzer.summary_text import empty_summary_lines, summary_lines
from analyzer.text import printable


@click.command()
@common.file_argument
@common.json_option
@common.track_option
@common.layer_option
def info(path: Path, as_json: bool, track: int | None, layer: int) -> int:
    """Say what the stream is, from its headers."""
    try:
        with job_on(path, track, layer) as job:
            summary = summarise(job.file)
            job.note_header_problems(job.file.index.known)
            _show(summary, summary_lines, as_json)
    except click.ClickException as refusal:
        if not isinstance(cause := refusal.__cause__, NoSamplesError) or not cause.trees:
            raise
        _show(summarise_empty(path, cause), empty_summary_lines, as_json)
        common.say(refusal.format_message())
        return common.STREAM_ERRORS
    return job.status


def _show(summary: Facts, lines_of: Callable[[Facts], Lines], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(summary, indent=2))
    else:
        lines = lines_of(summary)
        width = max(len(name) for name, _ in lines)
        click.echo("\n".join(printable(f"{name:<{max(width, 12)}} {text}") for name, text in lines))
