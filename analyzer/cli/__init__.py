"""The `bitloupe` command."""

import os
import signal
import sys
from pathlib import Path
from typing import NoReturn

import click

from analyzer.cli.check import check
from analyzer.cli.common import UNUSABLE, say
from analyzer.cli.compare import compare
from analyzer.cli.decode import decode
from analyzer.cli.explain import explain
from analyzer.cli.export import export
from analyzer.cli.info import info
from analyzer.cli.render import render
from analyzer.cli.stats import stats
from analyzer.cli.trace import trace
from analyzer.cli.window import window
from analyzer.text import unexpected

INTERRUPTED = 130


class _Commands(click.Group):
    """Takes a first argument that is no command for a file to open in the window."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or not (args[0] in self.commands or args[0].startswith("-")):
            if len(args) > 1:
                advice = "; a command goes before its FILE" * Path(args[0]).exists()
                raise click.UsageError(f"no such command: {args[0]}{advice}")
            args = [str(window.name), *args]
        return super().parse_args(ctx, args)


@click.group(
    cls=_Commands,
<<<<<<< Updated upstream
    commands=[info, decode, stats, export, trace, render, check, compare, window],
=======
    commands=[info, decode, stats, export, trace, explain, render, compare, window],
>>>>>>> Stashed changes
    subcommand_metavar="[FILE] | COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="bitloupe")
def bitloupe() -> None:
    """Analyse an HEVC bitstream. With a FILE or no argument, open the window.

    Exit status: 0 done; 1 done, but the stream has errors; 2 wrong usage or an unusable file.
    """


def run(arguments: list[str]) -> int:
    try:
        return int(bitloupe.main(arguments, "bitloupe", standalone_mode=False) or 0)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "bitloupe"
        say(f"{' '.join(error.format_message().split())} (see `{command} --help`)")
    except click.ClickException as error:
        say(error.format_message())
    except click.Abort:
        return INTERRUPTED
    except OSError as error:  # Faults of the input file come as InputError.
        say(f"{error.filename or 'standard output'}: cannot be written: {error.strerror}")
    return UNUSABLE


def main() -> NoReturn:
    # As an interrupt, a termination unwinds the stack and so removes partial output.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115
    try:
        status = run(sys.argv[1:])
    except Exception as error:
        say(unexpected(error))
        status = UNUSABLE
    try:
        sys.stdout.flush()
    except OSError:
        # Already dealt with; this keeps the interpreter from reporting it again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
