"""A stream's summary as labels and their texts, for people."""

import math
from typing import Any

from analyzer.containers.report import container_lines
from analyzer.layers import layer_line
from analyzer.metadata import message_lines
from analyzer.text import counted, printable

ABSENT = "not signalled"
FIELD_CODINGS = {
    "PAFF": "frames may be coded as two fields (PAFF)",
    "MBAFF": "frames and macroblock pairs may be coded as fields (MBAFF)",
}


def summary_lines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    types = ", ".join(f"{count} {name}" for name, count in summary["slice_types"].items() if count)
    layers = ", ".join(map(str, summary["layers"]))
    rate = summary["bit_rate"]
    lines = [
        ("File", f"{printable(summary['file'])} ({summary['bytes']:,} bytes)"),
        ("Codec", summary["codec"]),
        *_sequence_lines(summary, summary["ctu_name"]),
        ("Pictures", f"{summary['pictures']} ({types}); {summary['output_pictures']} for output"),
        ("Layers", f"{layers}; temporal layers: {summary['temporal_layers']}"),
        (
            "Bit rate",
            f"{rate / 1000:,.1f} kbit/s over {summary['duration']:.2f} s" if rate else "unknown",
        ),
    ]
    for sequence in summary["sequences"][1:]:
        changes = [
            line for line in _sequence_lines(sequence, summary["ctu_name"]) if line not in lines
        ]
        lines += [
            (name, f"{value}, first in picture {sequence['first_picture']}")
            for name, value in changes
        ]
    lines += [*map(layer_line, summary["declared_layers"]), *message_lines(summary["sei"])]
    if count := summary["dolby_vision_rpus"]:
        lines.append(("Dolby Vision", counted(count, "RPU")))
    if container := summary["container"]:
        lines += container_lines(container)
        claim = container["descriptions"][0]
        sizes = {(each["width"], each["height"]) for each in summary["sequences"]}
        if (
            claim["width"]
            and not container["items"]
            and (claim["width"], claim["height"]) not in sizes
        ):
            text = "the container says {width}x{height}; the stream's size is used"
            lines.append(("Note", text.format_map(claim)))
        rates = container["frame_rate"], summary["frame_rate"]
        if all(rates) and not math.isclose(*rates, rel_tol=0.02):
            text = "the bit rate goes by the container's {:.5g} a second, not the stream's {:.5g}"
            lines.append(("Note", text.format(*rates)))
    return lines


def _sequence_lines(sequence: dict[str, Any], block: str) -> list[tuple[str, str]]:
    size = "{width}x{height}".format_map(sequence)
    coded_size = "{coded_width}x{coded_height}".format_map(sequence)
    depth, chroma_depth = sequence["bit_depth_luma"], sequence["bit_depth_chroma"]
    chroma = "" if chroma_depth in (depth, None) else f" luma, {chroma_depth}-bit chroma"
    tier = f", {sequence['tier']} tier" * bool(sequence["tier"])
    return [
        ("Profile", f"{sequence['profile']}{tier}, level {sequence['level']}"),
        ("Size", size if size == coded_size else f"{size} (coded as {coded_size})"),
        ("Samples", f"{sequence['chroma_format']}, {depth}-bit{chroma}"),
        (f"{block[0].upper()}{block[1:]} size", str(sequence["ctu_size"])),
        (
            "Field rate" if sequence["field_pictures"] else "Frame rate",
            f"{sequence['frame_rate']:.5g}" if sequence["frame_rate"] else ABSENT,
        ),
        *[("Interlace", FIELD_CODINGS[kind]) for kind in filter(None, [sequence["field_coding"]])],
        ("HDR", sequence["hdr"] or f"{ABSENT} in the VUI"),
    ]


def empty_summary_lines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    lines = [("File", summary["file"]), ("Codec", summary["codec"]), ("Pictures", "0")]
    lines += container_lines(summary["container"])
    for each in summary["parameter_sets"]:
        for place, element in enumerate(each["elements"]):
            value = "" if element["value"] is None else element["value"]
            text = f"{element['name']:<48} {value:<6} {element['meaning']}"
            lines.append(("" if place else each["name"], text.rstrip()))
    return lines
