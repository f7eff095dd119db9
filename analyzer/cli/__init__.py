"""The `bitloupe` command."""

import gc
import io
import os
import signal
import sys
from collections.abc import Iterator, MutableMapping
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import click

from analyzer.cli.common import UNUSABLE, say
from analyzer.text import unexpected

INTERRUPTED = 130
# Each is the function of its name in the module of its name, which is imported only to run it.
SUMMARIES = {
    "info": "Say what the stream is, from its headers.",
    "decode": "Decode to samples, and check the picture hashes.",
    "stats": "Show bits by syntax element, and histograms.",
    "export": "Write a table.",
    "render": "Draw one picture with overlays into a PNG file.",
    "trace": "List one picture's syntax elements with their costs.",
    "explain": "Say how a block was coded, and what else it could have been.",
    "check": "Say where the stream breaks its standard, profile or level.",
    "compare": "Compare streams, videos, or sets of encodes.",
}
WINDOW = "window"


class _LazyCommands(MutableMapping[str, click.Command]):
    def __init__(self) -> None:
        self._commands: dict[str, click.Command | None] = dict.fromkeys([*SUMMARIES, WINDOW])

    def __getitem__(self, name: str) -> click.Command:
        return self._commands[name] or getattr(import_module(f"{__name__}.{name}"), name)

    def __setitem__(self, name: str, command: click.Command) -> None:
        self._commands[name] = command

    def __delitem__(self, name: str) -> None:
        del self._commands[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._commands)

    def __len__(self) -> int:
        return len(self._commands)


class _Commands(click.Group):
    """Takes a first argument that is no command for a file to open in the window."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        has_choice = any(arg.startswith(("--track", "--layer")) for arg in args)
        if has_choice and not any(arg in self.commands for arg in args):
            args = [WINDOW, *args]
        elif not args or not (args[0] in self.commands or args[0].startswith("-")):
            if len(args) > 1:
                advice = "; a command goes before its FILE" * Path(args[0]).exists()
                raise click.UsageError(f"no such command: {args[0]}{advice}")
            args = [WINDOW, *args]
        return super().parse_args(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(SUMMARIES.items()))


@click.group(
    cls=_Commands,
    commands=_LazyCommands(),
    subcommand_metavar="[FILE] | COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="bitloupe")
def bitloupe() -> None:
    """Analyse an HEVC or H.264 bitstream. With a FILE or no argument, open the window.

    Exit status: 0 done; 1 done, but the stream has errors; 2 wrong usage or an unusable file.
    """


def run(arguments: list[str]) -> int:
    try:
        return int(bitloupe.main(arguments, "bitloupe", standalone_mode=False) or 0)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "bitloupe"
        return _refuse(f"{' '.join(error.format_message().split())} (see `{command} --help`)")
    except click.ClickException as error:
        return _refuse(error.format_message())
    except click.Abort:
        return INTERRUPTED
    except OSError as error:  # Faults of the input file come as InputError.
        return _refuse(
            f"{error.filename or 'standard output'}: cannot be written: {error.strerror}"
        )


def _refuse(message: str) -> int:
    say(message)
    return UNUSABLE


def main() -> NoReturn:
    # As an interrupt, a termination unwinds the stack and so removes partial output.
    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin on our cores.
    gc.set_threshold(50_000)  # The index makes many objects, and no garbage.
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):  # Its encoding may lack a file name's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = run(sys.argv[1:])
    except Exception as error:
        status = _refuse(unexpected(error))
    try:
        sys.stdout.flush()
    except OSError:
        # Already dealt with; this keeps the interpreter from reporting it again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()  # The interpreter would search the whole index for garbage as it exits.
    sys.exit(status)
