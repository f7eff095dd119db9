"""Drawings of where two frames differ, placed over the first one's uncropped picture."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.compare import metrics
from analyzer.compare.coding import CodingMaps
from analyzer.compare.frame import Frame, common_depths
from analyzer.overlays.drawing import (
    BLUE,
    SKY,
    VERMILION,
    YELLOW,
    Drawing,
    Fill,
    Labels,
    LegendEntry,
    columns,
    worded,
)
from analyzer.overlays.heat import BITS_SCALE, shades
from analyzer.samples import COMPONENT_NAMES
from codec.errors import InputError
from codec.picture import CU_GRID

BLOCK = 16
# Fixed, so that frames can be compared. The worse a block, the lighter it is.
QUALITY_SCALE = BITS_SCALE[::-1]
PSNR_SPAN, SSIM_SPAN = (25, 50), (0.8, 1)
QP_SCALE, QP_SPAN = (BLUE, SKY, (235, 235, 235), (245, 175, 90), VERMILION), (-10, 10)


def psnr_map(a: Frame, b: Frame, component: int | None) -> Drawing:
    depths = common_depths(a, b)
    plane = component if component and component < len(depths) else 0
    x, y = (_at_luma_size(a, frame.at_depths(depths)[plane], plane) for frame in (a, b))
    values = metrics.block_psnr(x, y, depths[plane], BLOCK).round(1)
    title = "PSNR {}: {} to {} dB".format(COMPONENT_NAMES[plane], *PSNR_SPAN)
    legend = LegendEntry(title, QUALITY_SCALE)
    return _heat(
        a, BLOCK, values, PSNR_SPAN, legend, lambda v: "=" if math.isinf(v) else f"{v:.1f}"
    )


def ssim_map(a: Frame, b: Frame, _: int | None) -> Drawing:
    depths = common_depths(a, b)[:1]
    values = metrics.block_ssim(a.at_depths(depths)[0], b.at_depths(depths)[0], depths[0], BLOCK)
    legend = LegendEntry("SSIM Y: {} to {}".format(*SSIM_SPAN), QUALITY_SCALE)
    return _heat(a, BLOCK, values.round(3), SSIM_SPAN, legend, "{:.3f}".format)


def differing_samples(a: Frame, b: Frame, component: int | None) -> Drawing:
    depths = common_depths(a, b)
    masks = [
        _at_luma_size(a, x != y, plane)
        for plane, (x, y) in enumerate(zip(a.at_depths(depths), b.at_depths(depths), strict=True))
    ]
    luma = masks[0] & (not component)
    chroma = np.any([mask & (component in (None, n)) for n, mask in enumerate(masks)], axis=0)
    return _classes(a, 1, {"luma differs": luma, "chroma alone differs": chroma})


def qp_map(a: Frame, b: Frame, _: int | None) -> Drawing:
    maps = _coding(a, b)
    legend = LegendEntry("QP of B less A's: {} to +{}".format(*QP_SPAN), QP_SCALE)
    values = np.where(maps.decoded, maps.qp[1] - maps.qp[0], np.nan)
    return _heat(a, CU_GRID, values, QP_SPAN, legend, lambda v: f"{v:+.0f}" if abs(v) > 0 else "")


def partition_map(a: Frame, b: Frame, _: int | None) -> Drawing:
    maps = _coding(a, b)
    masks = {"partitioning differs": maps.partition_differs, "mode alone": maps.mode_differs}
    return _classes(a, CU_GRID, masks)


def _coding(a: Frame, b: Frame) -> CodingMaps:
    if not (a.decoded and b.decoded):
        raise InputError("uncompressed video has no QP or partitioning")
    return CodingMaps.of(a.decoded.parsed, b.decoded.parsed)


def _at_luma_size(frame: Frame, plane: NDArray[Any], component: int) -> NDArray[Any]:
    shift_x, shift_y = frame.format.subsampling(component)
    return plane.repeat(1 << shift_y, 0).repeat(1 << shift_x, 1)


def _heat(
    frame: Frame,
    cell: int,
    values: NDArray[Any],
    span: tuple[float, float],
    legend: LegendEntry,
    word: Callable[[float], str],
) -> Drawing:
    known = ~np.isnan(values)
    colours = shades(legend.colours, np.interp(values[known].clip(*span), span, (0, 1)))
    choice = np.where(known, known.cumsum().reshape(known.shape) - 1, -1)
    (left, _, top, _), (rows, across) = frame.format.crop, np.nonzero(known)
    boxes = columns(left + across * cell, top + rows * cell, cell, cell)
    labels = Labels(boxes, worded(values[known], word))
    return Drawing([legend], _fill(frame, cell, colours, choice), labels=[labels])


def _classes(frame: Frame, cell: int, masks: dict[str, NDArray[Any]]) -> Drawing:
    """The first mask wins where both hold."""
    colours = (YELLOW, SKY)
    legend = [LegendEntry(text, (colour,)) for text, colour in zip(masks, colours, strict=True)]
    choice = np.select(list(masks.values()), [0, 1], -1)
    return Drawing(legend, _fill(frame, cell, colours, choice))


def _fill(frame: Frame, cell: int, colours: Sequence[Any] | NDArray[Any], choice: Any) -> Fill:
    """The cells start at the cropped frame's corner, and a Fill's at the picture's."""
    left, _, top, _ = frame.format.crop
    fine = math.gcd(cell, left, top)
    choice = choice.repeat(cell // fine, 0).repeat(cell // fine, 1)
    margins = (top // fine, 0), (left // fine, 0)
    return Fill.of(fine, colours, np.pad(choice, margins, constant_values=-1))
