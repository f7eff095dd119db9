"""`bitloupe render`."""

import math
import sys
from pathlib import Path

import click

from analyzer.cli import common
from analyzer.output_file import open_output
from analyzer.overlays import ALIASES, OVERLAYS, draw_scene
from analyzer.scene import Scene
from analyzer.view import picture_under

OVERLAY_NAMES = ", ".join([*OVERLAYS, *ALIASES])


def _overlay_names(_: click.Context, __: click.Parameter, lists: tuple[str, ...]) -> set[str]:
    names: set[str] = set()
    for name in ",".join(lists).lower().replace(",", " ").split():
        if name not in OVERLAYS and name not in ALIASES:
            raise click.BadParameter(f"'{name}' is not one of {OVERLAY_NAMES}")
        names.update(ALIASES.get(name, [name]))
    return names


@click.command(epilog=f"Overlays: {OVERLAY_NAMES}.")
@common.file_argument
@click.option(
    "--picture", metavar="N", type=click.IntRange(0), required=True, help="In decoding order."
)
@click.option(
    "--overlay", metavar="A,B", multiple=True, callback=_overlay_names, help="What to draw."
)
@click.option(
    "--scale", metavar="K", type=click.FloatRange(0.01, 64), default=1, help="Pixels to a sample."
)
@click.option("-o", "--output", metavar="OUT.png", required=True, help="The image to write.")
@common.track_option
@common.layer_option
@common.threads_option
def render(
    path: Path,
    picture: int,
    overlay: set[str],
    scale: float,
    output: str,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Draw one picture with overlays into a PNG file."""
    from analyzer.render import render as render_image  # Only this command pays for Pillow.

    common.require_ending(output, [".png"])
    if math.isnan(scale):
        raise click.BadParameter("it must be a number", param_hint="--scale")
    if output == "-" and sys.stdout.isatty():
        raise click.UsageError("an image is not written to a terminal; redirect standard output")
    with common.job_on(path, track, layer) as job:
        (decoded,) = job.decode(job.file.index.select(slice(picture, picture + 1)), True, threads)
        drawing = draw_scene(overlay, Scene(job.file, decoded))
        picture_format = decoded.parsed.coded.sequence.format
        image = render_image(picture_under(drawing, decoded), drawing, picture_format, scale)
        with open_output(output, path) as file:
            image.save(file, "PNG")
    return job.status
