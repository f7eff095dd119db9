"""What a stream is, from its headers alone."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

from analyzer.containers.facts import NoSamplesError
from analyzer.containers.report import container_facts, container_lines
from analyzer.input_pictures import booked_units, packet_of
from analyzer.layers import layer_facts, layer_line
from analyzer.metadata import message_facts, message_lines
from analyzer.open_file import OpenFile
from analyzer.text import counted, printable
from analyzer.timing import durations, stamps_of
from codec.header_tree import Origin
from codec.picture import CodedPicture, SequenceInfo

ABSENT = "not signalled"
DOLBY_VISION = "Dolby Vision RPU"  # in the name of a NAL unit type
FIELD_CODINGS = {
    "PAFF": "frames may be coded as two fields (PAFF)",
    "MBAFF": "frames and macroblock pairs may be coded as fields (MBAFF)",
}
HDR_TRANSFERS = {16: "PQ", 18: "HLG"}


def summarise(file: OpenFile) -> dict[str, Any]:
    """The top level describes the first sequence; `sequences` lists each one that differs."""
    pictures = file.index.all()
    first_pictures: dict[SequenceInfo, int] = {}
    for picture in pictures:
        first_pictures.setdefault(picture.sequence, picture.number)
    is_still = bool(file.container and file.container.track.items)
    steps = None if is_still else durations(file, pictures)
    seconds = math.fsum(steps) if steps else None
    size = sum(unit.span for picture in pictures for unit in booked_units(picture))
    types = Counter(picture.slice_type for picture in pictures)
    return {
        "file": str(file.path),
        "codec": file.standard.name,
        **_describe(pictures[0].sequence),
        "pictures": len(pictures),
        "output_pictures": sum(picture.output_index is not None for picture in pictures),
        "slice_types": {name: types[name] for name in "IPB"},
        "random_access_points": sum(picture.random_access for picture in pictures),
        "layers": sorted(set().union(*(picture.layers for picture in pictures))),
        "temporal_layers": 1 + max(picture.temporal_id for picture in pictures),
        "bytes": file.source.size,
        "duration": seconds,
        "bit_rate": 8 * size / seconds if seconds else None,
        "sequences": [
            {"first_picture": number, **_describe(sequence)}
            for sequence, number in first_pictures.items()
        ],
        "stream_bytes": size,
        "ctu_name": file.standard.terms.get("CTU", "CTU"),
        "container": _container(file, pictures),
        "declared_layers": layer_facts(file),
        "sei": message_facts(file),
        "dolby_vision_rpus": sum(
            DOLBY_VISION in info.name for each in pictures for info in file.standard.units(each)
        ),
    }


def summarise_empty(path: Path, error: NoSamplesError) -> dict[str, Any]:
    """Of a track without samples: its container, and the elements of its parameter sets."""
    return {
        "file": str(path),
        "codec": error.container.track.codec,
        "pictures": 0,
        "container": container_facts(error.container),
        "parameter_sets": [
            {
                "name": tree.root.name,
                "elements": [
                    {"name": node.label, "value": node.value, "meaning": node.meaning}
                    for node in tree.root.walk()
                    if node.origin == Origin.READ
                ],
            }
            for tree in error.trees
        ],
    }


def empty_summary_lines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    lines = [("File", summary["file"]), ("Codec", summary["codec"]), ("Pictures", "0")]
    lines += container_lines(summary["container"])
    for each in summary["parameter_sets"]:
        for place, element in enumerate(each["elements"]):
            value = "" if element["value"] is None else element["value"]
            text = f"{element['name']:<48} {value:<6} {element['meaning']}"
            lines.append(("" if place else each["name"], text.rstrip()))
    return lines


def _container(file: OpenFile, pictures: list[CodedPicture]) -> dict[str, Any] | None:
    if not file.container:
        return None
    facts = container_facts(file.container)
    times = [pts for each in pictures if (pts := stamps_of(file, each.number).pts) is not None]
    facts |= {"first_pts": min(times, default=None), "last_pts": max(times, default=None)}
    numbers = {packet.number: each.number for each in pictures[::-1] if (packet := packet_of(each))}
    for number, item in enumerate(facts["items"]):
        item["picture"] = numbers.get(number)
    return facts


def _describe(sequence: SequenceInfo) -> dict[str, Any]:
    picture_format, colour = sequence.format, sequence.colour
    width, height = picture_format.cropped_size
    return {
        "profile": sequence.profile,
        "tier": sequence.tier,
        "level": sequence.level,
        "width": width,
        "height": height,
        "coded_width": picture_format.width,
        "coded_height": picture_format.height,
        "chroma_format": picture_format.chroma_format,
        "bit_depth_luma": picture_format.bit_depths[0],
        "bit_depth_chroma": picture_format.bit_depths[1]
        if picture_format.chroma_format_idc
        else None,
        "ctu_size": sequence.ctu_size,
        "frame_rate": float(sequence.frame_rate) if sequence.frame_rate else None,
        "field_pictures": sequence.field_pictures,
        "field_coding": sequence.field_coding or None,
        "colour_primaries": colour.primaries,
        "transfer_characteristics": colour.transfer,
        "matrix_coeffs": colour.matrix,
        "full_range": colour.full_range,
        "hdr": HDR_TRANSFERS.get(colour.transfer),
    }


def summary_lines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    """Labels and their texts, for people."""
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
