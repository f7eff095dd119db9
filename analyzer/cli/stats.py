"""`bitloupe stats`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from analyzer.cli import common
from analyzer.statistics import Statistics
from analyzer.text import counted, printable

SHARE_TITLES = {
    "pred_mode": "Prediction mode",
    "part_mode": "Partition",
    "cu_size": "CU size",
    "tu_size": "TU size",
}


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=common.INPUT_PATH)
@common.json_option
@common.pictures_option
@common.track_option
@common.layer_option
@common.threads_option
def stats(
    paths: tuple[Path, ...],
    as_json: bool,
    pictures: slice,
    track: int | None,
    layer: int,
    threads: int,
) -> int:
    """Show bits by syntax element, and the shares of modes and sizes."""
    status, reports = common.DONE, []
    for path in paths:
        try:
            with common.job_on(path, track, layer) as job:
                statistics = Statistics(job.file.standard)
                for decoded in job.decode(job.file.index.select(pictures), False, threads):
                    statistics.add(decoded.parsed)
        except click.ClickException as error:
            common.say(error.format_message())
            status = common.UNUSABLE
        else:
            reports.append({"file": str(path), **statistics.report()})
            status = max(status, job.status)
    if reports and as_json:
        click.echo(json.dumps({"files": reports}, indent=2))
    elif reports:
        click.echo("\n\n".join("\n".join(_lines(report)) for report in reports))
    return status


def _lines(report: dict[str, Any]) -> Iterator[str]:
    total = report["bits"]
    yield f"{printable(report['file'])}: {counted(report['pictures'], 'picture')}, {total:,} bits"
    yield f"\n{'Group':<14}{'Bits':>16}{'Share':>9}"
    for row in report["groups"]:
        yield f"{row['group']:<14}{row['bits']:>16,.1f}{row['bits'] / total:>9.2%}"
    yield "\nShares of area"
    for name, shares in report["area_shares"].items():
        parts = ", ".join(f"{label}: {share:.1%}" for label, share in shares.items())
        yield f"{SHARE_TITLES[name]:<17}{parts}"
    width = 2 + max(len(row["element"]) for row in report["elements"])
    yield f"\n{'Element':<{width}}{'Group':<12}{'Count':>13}{'Bits':>16}{'Share':>9}"
    for row in report["elements"]:
        figures = f"{row['count']:>13,}{row['bits']:>16,.1f}{row['bits'] / total:>9.2%}"
        yield f"{row['element']:<{width}}{row['group']:<12}{figures}"
