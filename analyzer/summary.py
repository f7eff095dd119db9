"""What a stream is, from its headers alone."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

from analyzer.containers.facts import NoSamplesError
from analyzer.containers.report import container_facts
from analyzer.input_pictures import booked_units, packet_of
from analyzer.layers import layer_facts
from analyzer.metadata import message_facts
from analyzer.open_file import OpenFile
from analyzer.timing import durations, stamps_of
from codec.header_tree import Origin
from codec.picture import CodedPicture, SequenceInfo

DOLBY_VISION = "Dolby Vision RPU"  # in the name of a NAL unit type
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
