"""`bitloupe explain`."""

import json
import re
import sys
from pathlib import Path

import click

from analyzer.cli import common, compare_options
from analyzer.cli.explain_options import lambda_option, source_for
from analyzer.cli.explain_text import explanation_lines, spelled_for
from analyzer.cli.job import job_on
from analyzer.compare.raw_format import RawFormat
from analyzer.explain.block import explain_block
from analyzer.explain.report import report
from analyzer.scene import Scene
from codec.errors import InputError


def _position(_: click.Context, __: click.Parameter, text: str) -> tuple[int, int]:
    if match := re.fullmatch(r" *([0-9]{1,9}) *, *([0-9]{1,9}) *", text):
        return int(match[1]), int(match[2])
    raise click.BadParameter(f"'{text}' is not a luma position X,Y, such as 128,64")


@click.command()
@common.file_argument
@common.picture_option
@click.option(
    "--at",
    metavar="X,Y",
    required=True,
    callback=_position,
    help="A luma sample of the uncropped picture.",
)
@compare_options.source_option
@compare_options.source_format_option
@lambda_option
@common.json_option
@common.track_option
@common.layer_option
@common.threads_option
def explain(
    path: Path,
    picture: int,
    at: tuple[int, int],
    source: Path | None,
    source_format: RawFormat,
    lagrangian: float | None,
    as_json: bool,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Say how one block was coded, and what else it could have been."""
    x, y = at
    with job_on(path, track, layer) as job:
        coded = job.file.index.one(picture)
        size = coded.sequence.format
        if x >= size.width or y >= size.height:
            raise InputError(f"{x},{y} is outside the picture, which is {size.width}x{size.height}")
        with source_for(job.file, coded, source, source_format) as video:
            scene = Scene(
                job.file, job.decode_one(coded, threads), {"source": video, "lambda": lagrangian}
            )
            explanation = explain_block(scene, x, y)
        if as_json:
            click.echo(json.dumps(report(scene, x, y, explanation)))
        else:
            text = "\n".join(explanation_lines(coded, explanation))
            click.echo(spelled_for(sys.stdout.encoding, text))
    return job.status
