"""`bitloupe info`."""

import json
from pathlib import Path
from typing import Any

import click

from analyzer.cli import common
from analyzer.containers.report import container_lines
from analyzer.summary import summarise
from analyzer.text import printable

ABSENT = "not signalled"


@click.command()
@common.file_argument
@common.json_option
@common.track_option
@common.layer_option
def info(path: Path, as_json: bool, track: int | None, layer: int) -> int:
    """Say what the stream is, from its headers."""
    with common.job_on(path, track, layer) as job:
        summary = summarise(job.file)
        job.note_header_problems(job.file.index.known)
        if as_json:
            click.echo(json.dumps(summary, indent=2))
        else:
            click.echo(
                "\n".join(printable(f"{name:<12} {value}") for name, value in _lines(summary))
            )
    return job.status


def _lines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    types = ", ".join(f"{count} {name}" for name, count in summary["slice_types"].items() if count)
    layers = ", ".join(map(str, summary["layers"]))
    rate = summary["bit_rate"]
    lines = [
        ("File", f"{printable(summary['file'])} ({summary['bytes']:,} bytes)"),
        ("Codec", summary["codec"]),
        *_sequence_lines(summary),
        ("Pictures", f"{summary['pictures']} ({types}); {summary['output_pictures']} are output"),
        ("Layers", f"{layers}; temporal layers: {summary['temporal_layers']}"),
        (
            "Bit rate",
            f"{rate / 1000:,.1f} kbit/s over {summary['duration']:.2f} s" if rate else "unknown",
        ),
    ]
    for sequence in summary["sequences"][1:]:
        changes = [line for line in _sequence_lines(sequence) if line not in lines]
        lines += [
            (name, f"{value}, first in picture {sequence['first_picture']}")
            for name, value in changes
        ]
    return lines + (container_lines(summary["container"]) if summary["container"] else [])


def _sequence_lines(sequence: dict[str, Any]) -> list[tuple[str, str]]:
    size = "{width}x{height}".format_map(sequence)
    coded_size = "{coded_width}x{coded_height}".format_map(sequence)
    depth, chroma_depth = sequence["bit_depth_luma"], sequence["bit_depth_chroma"]
    chroma = "" if chroma_depth in (depth, None) else f" luma, {chroma_depth}-bit chroma"
    return [
        ("Profile", "{profile}, {tier} tier, level {level}".format_map(sequence)),
        ("Size", size if size == coded_size else f"{size} (coded as {coded_size})"),
        ("Samples", f"{sequence['chroma_format']}, {depth}-bit{chroma}"),
        ("CTU size", str(sequence["ctu_size"])),
        (
            "Field rate" if sequence["field_pictures"] else "Frame rate",
            f"{sequence['frame_rate']:.5g}" if sequence["frame_rate"] else ABSENT,
        ),
        ("HDR", sequence["hdr"] or f"{ABSENT} in the VUI"),
    ]
