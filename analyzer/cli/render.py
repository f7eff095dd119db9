"""`bitloupe render`."""

import math
import sys
from pathlib import Path

import click
import numpy as np
from numpy.typing import NDArray

from analyzer.cli import common, compare_options
from analyzer.cli.explain_options import lambda_option, source_for
from analyzer.cli.job import Job, job_on
from analyzer.colour import to_rgb
from analyzer.compare.raw_format import RawFormat
from analyzer.grids import assemble, grid_of, tile_pictures
from analyzer.output_file import open_output
from analyzer.overlays import ALIASES, OVERLAYS, draw_scene
from analyzer.overlays.drawing import Drawing
from analyzer.scene import Scene
from analyzer.view import picture_under
from codec.errors import InputError
from codec.picture import PictureFormat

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
@common.picture_option
@click.option(
    "--overlay", metavar="A,B", multiple=True, callback=_overlay_names, help="What to draw."
)
@click.option(
    "--scale", metavar="K", type=click.FloatRange(0.01, 64), default=1, help="Pixels to a sample."
)
@click.option("--grid", is_flag=True, help="The whole HEIF grid of which the picture is a tile.")
@click.option("-o", "--output", metavar="OUT.png", required=True, help="The image to write.")
@compare_options.source_option
@compare_options.source_format_option
@lambda_option
@common.track_option
@common.layer_option
@common.threads_option
def render(
    path: Path,
    picture: int,
    overlay: set[str],
    scale: float,
    output: str,
    source: Path | None,
    source_format: RawFormat,
    lagrangian: float | None,
    track: int | None,
    layer: int,
    threads: int,
    grid: bool = False,
) -> int:
    """Draw one picture with overlays into a PNG file."""
    from analyzer.render import render as render_image  # Only this command pays for Pillow.

    common.require_ending(output, [".png"])
    if math.isnan(scale):
        raise click.BadParameter("it must be a number", param_hint="--scale")
    if grid and overlay:
        raise click.UsageError("overlays are drawn on a tile, not on a whole --grid")
    if output == "-" and sys.stdout.isatty():
        raise click.UsageError("an image is not written to a terminal; redirect standard output")
    with job_on(path, track, layer) as job:
        coded = job.file.index.one(picture)
        if grid:
            image = render_image(*_whole_grid(job, picture, threads), scale)
        else:
            with source_for(job.file, coded, source, source_format) as video:
                decoded = job.decode_one(coded, threads)
                scene = Scene(job.file, decoded, {"source": video, "lambda": lagrangian})
                drawing = draw_scene(overlay, scene)
            rgb = picture_under(drawing, decoded)
            image = render_image(rgb, drawing, coded.sequence.format, scale)
        with open_output(output, path) as file:
            image.save(file, "PNG")
    return job.status


def _whole_grid(
    job: Job, picture: int, threads: int
) -> tuple[NDArray[np.uint8], Drawing, PictureFormat]:
    file = job.file
    if not (grid := grid_of(file, picture)):
        raise InputError(f"picture {picture} is no tile of a HEIF grid")
    numbers = sorted({number for number in tile_pictures(file, grid) if number is not None})
    tiles = job.decode([file.index.known[number] for number in numbers], True, threads)
    planes, sequence = assemble(file, grid, tiles)
    return to_rgb(planes, sequence), Drawing(), sequence.format
