"""A comparison as the window shows it. A copy, as the comparison may still be running."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.compare import wording
from analyzer.compare.comparison import PAIR_TITLES, Comparison
from analyzer.compare.stream_video import StreamVideo
from analyzer.samples import COMPONENT_NAMES
from codec.picture import Rows


@dataclass(frozen=True, slots=True)
class Place:
    picture: int
    position: tuple[int, int] | None  # in uncropped luma samples


@dataclass(frozen=True, slots=True)
class Overview:
    findings: list[tuple[str, str]]
    places: dict[str, Place]  # by the titles of the findings that have one
    curves: dict[str, dict[str, NDArray[Any]]]  # by measure and pair: rows of frame and value
    tables: dict[str, Rows]
    pictures: list[int]  # by frame

    @classmethod
    def of(cls, comparison: Comparison) -> "Overview":
        a, findings = comparison.a, list(wording.findings(comparison))
        assert isinstance(a, StreamVideo)
        points: dict[str, dict[str, list[tuple[int, float]]]] = {}
        for pair, quality in comparison.quality.items():
            title = PAIR_TITLES[pair]
            for plane, name in enumerate(COMPONENT_NAMES[: len(quality.psnr)]):
                values = [(frame.frame, frame.psnr[plane]) for frame in quality.frames]
                points.setdefault(f"PSNR {name}", {})[title] = values
            points.setdefault("SSIM", {})[title] = [(f.frame, f.ssim) for f in quality.frames]
            findings.append((title, wording.quality_line(quality)))
        tables = {}
        if coding := comparison.coding:
            tables = {f"Bits by {label}": coding.bits_by(label) for label in ("group", "element")}
            frames = coding.frames
            points["Bits"] = {
                "A": [(frame.frame, frame.bits_a) for frame in frames],
                "B": [(frame.frame, frame.bits_b) for frame in frames],
            }
            points["Mean QP"] = {
                "A": [(frame.frame, frame.qp_a) for frame in frames],
                "B": [(frame.frame, frame.qp_b) for frame in frames],
            }
            points["Partitioning"] = {
                "% of the area that differs": [(f.frame, 100 * f.partition_differs) for f in frames]
            }
        return cls(
            findings + [("Note", note) for note in comparison.notes],
            _places(comparison, a),
            {
                measure: {name: np.array(rows, float).reshape(-1, 2) for name, rows in by.items()}
                for measure, by in points.items()
            },
            tables,
            [picture.number for picture in a.pictures],
        )


def _places(comparison: Comparison, a: StreamVideo) -> dict[str, Place]:
    places = {}
    if (first := comparison.first_difference) and first.frame < len(a.pictures):
        picture_format = a.formats[first.frame]
        (left, _, top, _), (x, y) = picture_format.crop, picture_format.subsampling(first.plane)
        position = None if first.reason else (left + (first.x << x), top + (first.y << y))
        places[wording.FIRST_SAMPLE] = Place(a.pictures[first.frame].number, position)
    if decoded := comparison.first_in_decoding_order:
        places[wording.FIRST_DECODED] = Place(decoded.picture, decoded.position)
    if syntax := comparison.syntax:
        titles = wording.FIRST_ELEMENT, wording.FIRST_IN_DATA
        for title, found in zip(titles, (syntax.first, syntax.first_in_slice_data), strict=True):
            if found:
                places[title] = Place(found.picture, found.position)
    return places
