"""What alternatives are ranked by, which `explain` and `render` share."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from analyzer.cli import common
from analyzer.compare.raw_format import RawFormat
from analyzer.compare.source_video import SourceVideo
from analyzer.explain.what_if import MAX_LAMBDA
from analyzer.open_file import OpenFile
from codec.picture import CodedPicture


def _lagrangian(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    if value is not None and math.isnan(value):
        raise click.BadParameter("it must be a number")
    return value


lambda_option = click.option(
    "--lambda",
    "lagrangian",
    metavar="L",
    type=click.FloatRange(0, MAX_LAMBDA),
    callback=_lagrangian,
    help="Alternatives cost SATD + sqrt(L) x bits; by default L follows each block's QP.",
)


@contextmanager
def source_for(
    file: OpenFile, picture: CodedPicture, path: Path | None, given: RawFormat
) -> Iterator[SourceVideo | None]:
    """One that has no frame for the picture is refused, not passed over in silence."""
    if path is None:
        yield None
        return
    with SourceVideo.of(file, path, given) as source:
        source.frame_of(picture)
        for note in source.notes:
            common.say(f"note: {note}")
        yield source
