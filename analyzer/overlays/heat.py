"""Overlays that colour each coding unit by a number."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.overlays.drawing import Drawing, Fill, Labels, LegendEntry, boxes_of, worded
from analyzer.tables import cu_bits
from codec.picture import CU_GRID, ParsedPicture
from codec.standard import Standard

# Both scales grow steadily lighter, so that they read without colour vision too.
QP_SCALE = ((60, 10, 100), (50, 90, 160), (30, 150, 140), (100, 205, 90), (255, 235, 40))
BITS_SCALE = ((5, 5, 30), (90, 20, 120), (195, 55, 85), (250, 145, 15), (255, 255, 170))
# Fixed, so that pictures can be compared: bits per luma sample, as powers of two.
LOG2_LEAST_BITS, LOG2_MOST_BITS = -8, 2


def shades(scale: Any, fractions: NDArray[Any]) -> NDArray[Any]:
    """The colour at each fraction of a scale."""
    stops = np.linspace(0, 1, len(scale))
    return np.column_stack([np.interp(fractions, stops, part) for part in np.transpose(scale)])


def bit_texts(costs: NDArray[Any]) -> NDArray[np.str_]:
    rounded = np.where(costs < 9.95, costs.round(1), costs.round())
    return worded(rounded, lambda cost: f"{cost:.1f}b" if cost < 9.95 else f"{cost:.0f}b")


def _fill(parsed: ParsedPicture, scale: Any, fractions: NDArray[Any]) -> Fill:
    return Fill.of(CU_GRID, shades(scale, fractions), parsed.tables.cu_at)


def qp(parsed: ParsedPicture, _: Standard) -> Drawing:
    """The scale spans the picture's own range, as the differences within it are small."""
    cus = parsed.tables.cus
    if not len(cus):
        return Drawing()
    values = cus["qp"].astype(int)
    low, high = values.min(), values.max()
    if low == high:
        legend, fractions = (
            LegendEntry(f"QP {low} throughout", QP_SCALE[2:3]),
            np.full(len(cus), 0.5),
        )
    else:
        legend, fractions = (
            LegendEntry(f"QP {low} to {high}", QP_SCALE),
            (values - low) / (high - low),
        )
    return Drawing(
        [legend],
        fill=_fill(parsed, QP_SCALE, fractions),
        labels=[Labels(boxes_of(cus), worded(values, str))],
    )


def bits(parsed: ParsedPicture, _: Standard) -> Drawing:
    """The colour is bits per sample, so that large blocks do not look costly for being large."""
    cus = parsed.tables.cus
    costs, boxes = cu_bits(cus), boxes_of(cus)
    density = np.log2(np.maximum(costs / boxes[:, 2] ** 2, 2.0**LOG2_LEAST_BITS))
    fractions = (density - LOG2_LEAST_BITS) / (LOG2_MOST_BITS - LOG2_LEAST_BITS)
    span = f"1/{2**-LOG2_LEAST_BITS} to {2**LOG2_MOST_BITS} bits a luma sample, logarithmic"
    return Drawing(
        [LegendEntry(span, BITS_SCALE)],
        fill=_fill(parsed, BITS_SCALE, fractions),
        labels=[Labels(boxes, bit_texts(costs))],
    )
