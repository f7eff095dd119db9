"""`bitloupe check`."""

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from analyzer.buffering import GivenBuffer
from analyzer.check import Report
from analyzer.check import check as check_file
from analyzer.cli import common
from analyzer.cli.job import job_on
from analyzer.text import counted, printable
from codec.conformance.buffer import BufferTrace
from codec.conformance.findings import Severity

SHOWN_OF_A_RULE = 10
AMOUNT = re.compile(r"([0-9]{1,12}(?:\.[0-9]{1,9})?)(?:/([1-9][0-9]{0,8}))?([kmg]?)")
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}


def _amount(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    match = AMOUNT.fullmatch(text.lower())
    if match and float(match[1]):
        return float(match[1]) / int(match[2] or 1) * PREFIXES[match[3]]
    raise click.BadParameter(f"'{text}' is not a number above 0, such as 2.5M, 800k or 30000/1001")


@click.command()
@common.file_argument
@common.json_option
@click.option("--bit-rate", metavar="R", callback=_amount, help="Of a buffer to test, as in 5M.")
@click.option("--buffer", metavar="B", callback=_amount, help="Its size in bits, as in 10M.")
@click.option("--cbr", is_flag=True, help="Its input never pauses, so it can overflow.")
@click.option("--frame-rate", metavar="F", callback=_amount, help="Instead of the file's timing.")
@common.pictures_option
@common.track_option
@common.layer_option
@common.threads_option
def check(
    path: Path,
    as_json: bool,
    bit_rate: float | None,
    buffer: float | None,
    cbr: bool,
    frame_rate: float | None,
    pictures: slice,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Say where the stream breaks its standard, profile, level or buffer."""
    given = GivenBuffer(bit_rate, buffer, cbr) if bit_rate and buffer else None
    if not given and (bit_rate or buffer or cbr):
        raise click.UsageError("a buffer needs both --bit-rate and --buffer")
    with job_on(path, track, layer) as job:
        count, hidden = len(job.file.index.select(pictures)), not sys.stderr.isatty()
        with click.progressbar(length=count, show_pos=True, hidden=hidden, file=sys.stderr) as bar:
            report = check_file(
                job.file, pictures, threads, given, frame_rate, lambda *_: bar.update(1)
            )
        if as_json:
            click.echo(json.dumps({"file": str(path), **_as_json(report)}, indent=2))
        else:
            click.echo("\n".join(map(printable, _lines(report))))
    return common.STREAM_ERRORS if report.count(Severity.ERROR) else common.DONE


def _as_json(report: Report) -> dict[str, Any]:
    rate = report.delivery and report.delivery.bit_rate()
    return {
        "pictures": report.pictures,
        "verified_pictures": report.verified,
        **{f"{severity}s": report.count(severity) for severity in Severity},
        "findings": [asdict(finding) for finding in report.findings],
        "bit_rate": {"average": rate.average, "peak": rate.peak} if rate else None,
        "buffers": [_buffer_json(trace) for trace in report.buffers],
    }


def _buffer_json(trace: BufferTrace) -> dict[str, Any]:
    return {
        "name": trace.schedule.name,
        "bit_rate": trace.schedule.bit_rate,
        "size": trace.schedule.size,
        "cbr": trace.schedule.cbr,
        "underflows": trace.pictures[trace.underflows].tolist(),
        "overflows": trace.pictures[trace.overflows].tolist(),
        "picture": trace.pictures.tolist(),
        "removal_time": trace.removal.round(6).tolist(),
        "fullness_before": trace.before.round().tolist(),
        "fullness_after": trace.after.round().tolist(),
    }


def _lines(report: Report) -> Iterator[str]:
    shown: Counter[tuple[Severity, str]] = Counter()
    for finding in report.findings:
        if shown[kind := (finding.severity, finding.rule)] < SHOWN_OF_A_RULE:
            shown[kind] += 1
            place = f"picture {finding.picture}, byte {finding.offset}: " * (
                finding.picture is not None
            )
            element = f", {finding.element}" * ((finding.element or "") not in finding.message)
            yield f"{finding.severity}: {place}{finding.message} [{finding.rule}{element}]"
    for (severity, rule), more in (report.counts - shown).items():
        yield f"and {counted(more, f'more {severity}')} [{rule}]; --json lists more of them"
    if report.delivery and (rate := report.delivery.bit_rate()):
        yield (
            f"Bit rate: {rate.average / 1000:,.1f} kbit/s, at most {rate.peak / 1000:,.1f} in a "
            f"second, going by {report.delivery.clock}"
        )
    for trace in report.buffers[:SHOWN_OF_A_RULE]:
        schedule = trace.schedule
        lowest, highest = (trace.after / trace.sizes).min(), (trace.before / trace.sizes).max()
        yield (
            f"Buffer ({schedule.name}): {schedule.bit_rate / 1000:,.1f} kbit/s "
            f"{'CBR' if schedule.cbr else 'VBR'}, {schedule.size / 1000:,.1f} kbit; "
            f"{lowest:.0%} to {highest:.0%} full"
        )
    totals = ", ".join(counted(report.count(severity), severity) for severity in Severity)
    yield f"{counted(report.pictures, 'picture')}, {report.verified} with a matching hash: {totals}"
