"""What a stream is, from its headers alone."""

from collections import Counter
from typing import Any

from analyzer.open_file import OpenFile
from codec.picture import SequenceInfo

HDR_TRANSFERS = {16: "PQ", 18: "HLG"}


def summarise(file: OpenFile) -> dict[str, Any]:
    """The top level describes the first sequence; `sequences` lists each one that differs."""
    pictures = file.index.all()
    first_pictures: dict[SequenceInfo, int] = {}
    for picture in pictures:
        first_pictures.setdefault(picture.sequence, picture.number)
    rates = Counter(picture.sequence.frame_rate for picture in pictures)
    seconds = None if None in rates else float(sum(n / rate for rate, n in rates.items() if rate))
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
        "bit_rate": 8 * file.source.size / seconds if seconds else None,
        "sequences": [
            {"first_picture": number, **_describe(sequence)}
            for sequence, number in first_pictures.items()
        ],
    }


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
        "colour_primaries": colour.primaries,
        "transfer_characteristics": colour.transfer,
        "matrix_coeffs": colour.matrix,
        "full_range": colour.full_range,
        "hdr": HDR_TRANSFERS.get(colour.transfer),
    }
