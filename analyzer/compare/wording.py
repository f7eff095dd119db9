"""A comparison's findings in words, for the terminal and the window."""

import math
from collections.abc import Iterator

from analyzer.compare.coding import CodingDifferences
from analyzer.compare.comparison import Comparison
from analyzer.compare.rate_distortion import METRIC_TITLES, Curves
from analyzer.text import counted


def decibels(value: float) -> str:
    return "no error" if math.isinf(value) else f"{value:.3f} dB"


def similarity(value: float) -> str:
    return "too small" if math.isnan(value) else f"{value:.5f}"


def findings(comparison: Comparison) -> Iterator[tuple[str, str]]:
    frames = counted(comparison.frames, "frame")
    if comparison.first_difference:
        yield "Samples", f"differ in {comparison.differing_frames} of {frames} compared"
        yield "First difference", str(comparison.first_difference)
    elif comparison.b:
        yield "Samples", f"identical in {frames}"
    if comparison.first_in_decoding_order:
        yield "In decoding order", str(comparison.first_in_decoding_order)
    if syntax := comparison.syntax:
        yield "First element", str(syntax.first or "none differs")
        yield "In slice data", str(syntax.first_in_slice_data or "none differs")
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
