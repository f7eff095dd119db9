"""`bitloupe [FILE]`: the only command that loads Qt."""

import os
import sys
from pathlib import Path
from typing import NoReturn

import click

from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.containers.facts import NoSamplesError

WITHOUT_DISPLAY = "the commands in `bitloupe --help`, which need no display"


@click.command(hidden=True)
@click.argument("path", metavar="[FILE]", required=False, type=common.INPUT_PATH)
@common.track_option
@common.layer_option
def window(path: Path | None, track: int | None = None, layer: int = 0) -> int:
    """Open the window."""
    if not path and (track or layer):
        raise click.UsageError("--track and --layer need a FILE")
    if path:
        try:
            with job_on(path, track, layer):
                pass  # An unusable file is named in the terminal that asked for it.
        except click.ClickException as error:
            if not isinstance(error.__cause__, NoSamplesError):  # Its headers can be shown.
                raise
    if sys.platform == "linux" and not any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    ):
        raise click.ClickException(
            f"the window needs a display, and DISPLAY is not set; set it, or use {WITHOUT_DISPLAY}"
        )
    try:
        from analyzer.ui.application import require_platform_libraries, run_application

        require_platform_libraries()
    except ImportError as error:
        raise click.ClickException(
            f"Qt cannot be loaded: {error}; install the system package that provides it"
        ) from error
    return run_application(path, track, layer, _give_up)


def _give_up(cause: str) -> NoReturn:
    """Called from inside Qt, which no exception passes."""
    common.say(f"the window cannot be opened ({cause}); check DISPLAY, or use {WITHOUT_DISPLAY}")
    os._exit(common.UNUSABLE)
