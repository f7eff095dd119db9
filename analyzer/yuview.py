"""Writes block statistics as the CSV that YUView lays over a video."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from analyzer.overlays.drawing import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, Rgb, boxes_of
from analyzer.tables import cu_bits
from codec.picture import PRED_MODES, SAO_TYPES, ParsedPicture, Rows, SequenceInfo
from codec.standard import Standard

DEFAULT_RATE = 25
MAP_ALPHA = 160
MAP_COLOURS = (ORANGE, SKY, GREEN)


@dataclass(frozen=True, slots=True)
class _Type:
    name: str
    kind: str
    style: list[str]


def _range(name: str, low: int, high: int) -> _Type:
    return _Type(name, "range", [f"defaultRange;{low};{high};jet"])


def _map(name: str, values: Sequence[str]) -> _Type:
    colours = (_joined(value, *MAP_COLOURS[value], MAP_ALPHA) for value in range(len(values)))
    key = ", ".join(f"{value} {word}" for value, word in enumerate(values))
    return _Type(f"{name} ({key})", "map", [f"mapColor;{colour}" for colour in colours])


def _vector(name: str, colour: Rgb) -> _Type:
    return _Type(name, "vector", [f"vectorColor;{_joined(*colour, 255)}", "scaleFactor;4"])


def _types(standard: Standard) -> list[_Type]:
    """In the order of `_values`."""
    return [
        _map("Prediction mode", PRED_MODES),
        _range("Partition", 0, len(standard.part_modes) - 1),
        _range("QP", 0, 51),
        _range("CU bits", 0, 500),
        _range("Luma intra mode", 0, 34),
        _range("Merge index", 0, 4),
        _range("Reference index L0", 0, 3),
        _vector("MV L0", VERMILION),
        _vector("MVD L0", ORANGE),
        _range("Reference index L1", 0, 3),
        _vector("MV L1", BLUE),
        _vector("MVD L1", PURPLE),
        _map("TU luma", ("empty", "coded")),
        _map("Luma SAO", SAO_TYPES),
    ]


def _values(parsed: ParsedPicture) -> Iterator[tuple[NDArray[Any], NDArray[Any]]]:
    """Boxes and their values, for each type."""
    tables = parsed.tables
    cus, inter = boxes_of(tables.cus), boxes_of(tables.inter)
    for name in ("pred_mode", "part_mode", "qp"):
        yield cus, tables.cus[name]
    yield cus, cu_bits(tables.cus).round()
    yield boxes_of(tables.intra), tables.intra["luma_mode"]
    merged, motion = tables.inter["merge_idx"] >= 0, tables.inter["motion"]
    yield inter[merged], tables.inter["merge_idx"][merged]
    for x in range(2):
        used = motion["ref_idx"][:, x] >= 0
        yield inter[used], motion["ref_idx"][used, x]
        yield inter[used], motion["mv"][used, x]
        yield inter[used & ~merged], tables.inter["mvd"][used & ~merged, x]
    yield boxes_of(tables.tus), tables.tus["cbf"][:, 0] > 0
    ctus: Rows = tables.ctus[(tables.ctus["slice"] >= 0) & (tables.ctus["sao_type"][:, 0] > 0)]
    size = np.full(len(ctus), parsed.coded.sequence.ctu_size)
    yield np.column_stack([ctus["x"], ctus["y"], size, size]), ctus["sao_type"][:, 0]


def write_yuview(
    pictures: Iterable[ParsedPicture], standard: Standard, sequence: SequenceInfo, file: BinaryIO
) -> None:
    """`pictures` come in output order. Positions are those of the cropped frames."""
    rate = round(sequence.frame_rate or DEFAULT_RATE)
    header = [
        "syntax-version;v1.2",
        f"seq-specs;bitloupe;0;{_joined(*sequence.format.cropped_size, rate)};",
    ]
    for number, entry in enumerate(_types(standard), 1):
        header += [f"type;{number};{entry.name};{entry.kind}", *entry.style]
    file.write("".join(f"%;{line}\n" for line in header).encode())
    for parsed in pictures:
        picture_format = parsed.coded.sequence.format
        left, _, top, _ = picture_format.crop
        for number, (boxes, values) in enumerate(_values(parsed), 1):
            corner = boxes[:, :2].astype(int) - (left, top)
            start = np.maximum(corner, 0)
            size = np.minimum(corner + boxes[:, 2:], picture_format.cropped_size) - start
            rows = np.column_stack([start, size, np.full(len(boxes), number), values])
            shown = rows[(size > 0).all(axis=1)].astype(int)
            line = f"{parsed.coded.output_index}{';%d' * shown.shape[1]}\n"
            file.write((line * len(shown) % tuple(shown.ravel().tolist())).encode())


def _joined(*values: int) -> str:
    return ";".join(map(str, values))
