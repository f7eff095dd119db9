"""A comparison's findings in words, for the terminal and the window."""

import math
from collections.abc import Iterator

from analyzer.compare.coding import CodingDifferences
from analyzer.compare.comparison import Comparison
from analyzer.compare.quality import Quality
from analyzer.compare.rate_distortion import METRIC_TITLES, Curves
from analyzer.samples import COMPONENT_NAMES
from analyzer.text import counted

FIRST_SAMPLE, FIRST_DECODED = "First difference", "In decoding order"
FIRST_ELEMENT, FIRST_IN_DATA = "First element", "In slice data"


def decibels(value: float) -> str:
    return "no error" if math.isinf(value) else f"{value:.3f} dB"


def similarity(value: float) -> str:
    return "too small" if math.isnan(value) else f"{value:.5f}"


def quality_line(quality: Quality) -> str:
    planes = zip(COMPONENT_NAMES, quality.psnr, strict=False)
    psnr = ", ".join(f"{name} {decibels(value)}" for name, value in planes)
    return f"{psnr}, SSIM {similarity(quality.ssim)}"


def findings(comparison: Comparison) -> Iterator[tuple[str, str]]:
    frames = counted(comparison.frames, "frame")
    if comparison.first_difference:
        yield "Samples", f"differ in {comparison.differing_frames} of {frames} compared"
        yield FIRST_SAMPLE, str(comparison.first_difference)
    elif comparison.b:
        yield "Samples", f"identical in {frames}"
    if comparison.first_in_decoding_order:
        yield FIRST_DECODED, str(comparison.first_in_decoding_order)
    if syntax := comparison.syntax:
        yield FIRST_ELEMENT, str(syntax.first or "none differs")
        yield FIRST_IN_DATA, str(syntax.first_in_slice_data or "none differs")
    if comparison.coding:
        yield from _coding_findings(comparison.coding)


def _coding_findings(coding: CodingDifferences) -> Iterator[tuple[str, str]]:
    a, b = coding.bits
    yield "Bits", f"{a:,} against {b:,} ({(b - a) / a:+.2%})"
    if means := coding.means():
        qp = "{qp_a:.2f} against {qp_b:.2f}; differs on {qp_differs:.1%} of the area"
        yield "Mean QP", qp.format_map(means)
        yield "Partitioning", f"differs on {means['partition_differs']:.1%} of the area"
        yield "Prediction mode", f"differs on {means['mode_differs']:.1%} of the area"


def deltas(curves: Curves) -> Iterator[tuple[str, str]]:
    for metric in curves.metrics:
        delta, parts = curves.delta(metric), []
        if delta.bd_rate is not None:
            parts.append(f"BD-rate {delta.bd_rate:+.2f}%")
        if delta.bd_quality is not None:
            gain = f"{delta.bd_quality:+.5f}" if metric == "ssim" else f"{delta.bd_quality:+.3f} dB"
            parts.append(f"{gain} at equal rate")
        yield METRIC_TITLES[metric], "; ".join([*parts, delta.reason] if delta.reason else parts)
