"""Options, messages and exit statuses that the commands share."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

import click

from analyzer.text import printable

DONE, STREAM_ERRORS, UNUSABLE = 0, 1, 2
MAX_DEFAULT_THREADS = 8
# Not checked by click: opening the file names the cause better.
INPUT_PATH = click.Path(readable=False, path_type=Path)


def say(message: str) -> None:
    click.echo(f"bitloupe: {printable(message)}", err=True)


def _picture_range(_: click.Context, __: click.Parameter, text: str) -> slice:
    if match := re.fullmatch(r"([0-9]{0,9})(:([0-9]{0,9}))?", text):
        start = int(match[1] or 0)
        stop = int(match[3]) if match[3] else None if match[2] else start + 1
        if text and (stop is None or start < stop):
            return slice(start, stop)
    raise click.BadParameter(f"'{text}' is not N or A:B with A below B, such as 0:10")


file_argument = click.argument("path", metavar="FILE", type=INPUT_PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Write JSON.")
picture_option = click.option(
    "--picture", metavar="N", type=click.IntRange(0), required=True, help="In decoding order."
)
pictures_option = click.option(
    "--pictures",
    metavar="A:B",
    default=":",
    callback=_picture_range,
    help="From picture A up to, but without, B, in decoding order.",
)
layer_option = click.option(
    "--layer", metavar="N", type=click.IntRange(0, 63), default=0, help="The layer; by default 0."
)
track_option = click.option(
    "--track",
    metavar="N",
    type=click.IntRange(0),
    help="A container's video track, from 0; by default the first that can be analysed.",
)
threads_option = click.option(
    "--threads",
    metavar="N",
    type=click.IntRange(1, 64),
    default=min(os.cpu_count() or 1, MAX_DEFAULT_THREADS),
    help=f"Decoding threads; by default one for each core, up to {MAX_DEFAULT_THREADS}.",
)


def require_ending(output: str, endings: Iterable[str]) -> str:
    """The ending of an output file's name. Without one, the first of `endings` applies."""
    allowed = list(endings)
    if not output or output.endswith(("/", os.sep)):
        raise click.BadParameter(f"'{output}' names no file", param_hint="-o")
    _, dot, suffix = Path(output).name.lower().rpartition(".")
    ending = dot + suffix if dot else allowed[0]
    if ending not in allowed:
        raise click.BadParameter(f"'{output}' must end in {', '.join(allowed)}", param_hint="-o")
    return ending
