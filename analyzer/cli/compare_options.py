"""Options for uncompressed video, which `compare` and `explain` share."""

from collections.abc import Callable
from typing import Any

import click

from analyzer.cli import common
from analyzer.compare.raw_format import FORMAT_EXAMPLE, RawFormat
from codec.errors import InputError


def _raw_format(_: click.Context, __: click.Parameter, text: str) -> RawFormat:
    try:
        return RawFormat.parse(text)
    except InputError as error:
        raise click.BadParameter(str(error)) from error


def format_option(*names: str, of: str) -> Callable[[Any], Any]:
    text = f"Of {of}, as {FORMAT_EXAMPLE} or any part of that; by default the stream's."
    return click.option(*names, metavar="FORMAT", default="", callback=_raw_format, help=text)


source_option = click.option(
    "--source", metavar="YUV", type=common.INPUT_PATH, help="The encoder's input: .y4m or raw .yuv."
)
source_format_option = format_option("--source-format", of="a raw source")
