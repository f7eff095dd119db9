"""`bitloupe compare`."""

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import click

from analyzer.cli import common, compare_options
from analyzer.cli.job import job_on
from analyzer.cli.text_table import table_lines
from analyzer.compare import wording
from analyzer.compare.comparison import PAIR_TITLES, Comparison
from analyzer.compare.rate_distortion import METRIC_TITLES, Curves, encodes_in, is_set, measure
from analyzer.compare.raw_format import RawFormat
from analyzer.compare.raw_video import RawVideo, is_y4m
from analyzer.compare.source_video import SourceVideo
from analyzer.compare.stream_video import StreamVideo, Video, is_uncompressed
from analyzer.rows import as_dicts
from analyzer.samples import COMPONENT_NAMES
from analyzer.text import printable
from codec.errors import InputError

ELEMENTS_SHOWN = 15


class _Streams:
    """Opens streams with the command's options, and keeps the worst exit status."""

    def __init__(self, track: int | None, layer: int, threads: int) -> None:
        self.status = common.DONE
        self._track, self._layer, self._threads = track, layer, threads

    @contextmanager
    def open(self, path: Path) -> Iterator[StreamVideo]:
        with job_on(path, self._track, self._layer) as job, _already_named():
            yield StreamVideo(job.file, partial(job.decode, samples=True, threads=self._threads))
        self.status = max(self.status, job.status)


@contextmanager
def _already_named() -> Iterator[None]:
    """The errors of `analyzer.compare` say themselves which file they are about."""
    try:
        yield
    except InputError as error:
        raise click.ClickException(str(error)) from error


@click.command()
@click.argument("a", type=common.INPUT_PATH)
@click.argument("b", type=common.INPUT_PATH)
@compare_options.source_option
@compare_options.source_format_option
@compare_options.format_option("--format", "raw_format", of="a raw A or B")
@common.json_option
@common.pictures_option
@common.track_option
@common.layer_option
@common.threads_option
def compare(
    a: Path,
    b: Path,
    source: Path | None,
    source_format: RawFormat,
    raw_format: RawFormat,
    as_json: bool,
    pictures: slice,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Compare two streams, .yuv or .y4m files, or two sets of encodes.

    A set is a folder or a quoted pattern with four or more encodes of --source. Two sets give
    rate-distortion curves, and the BD-rate of B against A.
    """
    streams = _Streams(track, layer, threads)
    if is_set(a) and is_set(b):
        if not source:
            raise click.UsageError("two sets of encodes need the --source that they were made from")
        with _already_named():
            curves = _measure_sets(a, b, source, source_format, pictures, streams)
        _show(curves.report() if as_json else _curve_lines(curves), curves.notes)
        return streams.status
    if (is_set(a) and b.is_file()) or (a.is_file() and is_set(b)):
        raise click.UsageError("give two files, or two sets of encodes, not a file and a folder")
    with _already_named(), ExitStack() as files:
        first, second = _open_pair(a, b, raw_format, streams, files)
        original = None
        if source:
            original = files.enter_context(SourceVideo(source, first.formats, source_format))
        comparison = Comparison(first, second, original)
        comparison.run(pictures)
    _show(comparison.report() if as_json else _lines(comparison), comparison.notes)
    return common.STREAM_ERRORS if comparison.first_difference else streams.status


def _open_pair(
    a: Path, b: Path, given: RawFormat, streams: _Streams, files: ExitStack
) -> tuple[Video, Video]:
    """One that knows its format is opened first, and raw planes then take it over."""
    videos: dict[int, Video] = {}
    sides = sorted(enumerate((a, b)), key=lambda s: is_uncompressed(s[1]) and not is_y4m(s[1]))
    for side, path in sides:
        if is_uncompressed(path):
            like = videos[1 - side].formats if videos else ()
            videos[side] = files.enter_context(RawVideo(path, like, given))
        else:
            videos[side] = files.enter_context(streams.open(path))
    return videos[0], videos[1]


def _measure_sets(
    a: Path, b: Path, source: Path, given: RawFormat, pictures: slice, streams: _Streams
) -> Curves:
    sides = []
    for paths in (encodes_in(a), encodes_in(b)):
        points = []
        for path in paths:
            with streams.open(path) as video:
                points.append(measure(video, source, given, pictures))
        sides.append(points)
    return Curves(*sides)


def _show(result: dict[str, Any] | Iterator[str], notes: Sequence[str]) -> None:
    for note in notes:
        common.say(f"note: {note}")
    is_report = isinstance(result, dict)
    click.echo(json.dumps(_finite(result), indent=2) if is_report else "\n".join(result))


def _finite(value: Any) -> Any:
    """JSON has no infinity, so the PSNR of equal planes is null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _facts(facts: Iterator[tuple[str, str]]) -> Iterator[str]:
    return (f"{name:<19}{printable(value)}" for name, value in facts)


def _lines(comparison: Comparison) -> Iterator[str]:
    yield from _facts(wording.findings(comparison))
    rows = [
        {"pair": PAIR_TITLES[pair], "ssim": wording.similarity(quality.ssim)}
        | dict(zip(COMPONENT_NAMES, map(wording.decibels, quality.psnr), strict=False))
        for pair, quality in comparison.quality.items()
        if pair != "a_to_b" or comparison.differing_frames
    ]
    if rows:
        yield ""
        planes = {name: f"PSNR {name}:s" for name in COMPONENT_NAMES}
        yield from table_lines(rows, pair="", **planes, ssim="SSIM:s")
    for label in ("group", "element") if comparison.coding else ():
        assert comparison.coding
        bits = comparison.coding.bits_by(label)
        if changed := as_dicts(bits[bits["difference"] != 0][:ELEMENTS_SHOWN]):
            yield ""
            figures = {"bits_a": "A:,.1f", "bits_b": "B:,.1f", "difference": "B - A:+,.1f"}
            yield from table_lines(changed, **{label: f"Bits by {label}"}, **figures)


def _curve_lines(curves: Curves) -> Iterator[str]:
    rows = [
        {"side": side, "file": p.file, "bits": p.bits, "rate": p.bit_rate and p.bit_rate / 1000}
        | p.quality
        for side, points in (("A", curves.a), ("B", curves.b))
        for p in points
    ]
    metrics = {name: f"{METRIC_TITLES[name]}:.4f" for name in curves.metrics}
    yield from table_lines(
        rows, side="Set", file="File", bits="Bits:,", rate="kbit/s:,.1f", **metrics
    )
    yield "\nB against A; a negative BD-rate is a saving"
    yield from _facts(wording.deltas(curves))
