"""Bjøntegaard's differences between two rate-distortion curves, by piecewise cubic interpolation.

SciPy has the interpolator, but would double the size of an installation for these few lines.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from codec.errors import InputError

MIN_POINTS = 4
Curve = Sequence[tuple[float, float]]  # rate and quality
Values = NDArray[np.float64]


def bd_rate(anchor: Curve, test: Curve) -> float:
    """How much more rate `test` needs for the same quality, in per cent."""
    (rate_a, quality_a), (rate_b, quality_b) = _ascending(anchor), _ascending(test)
    return 100 * math.expm1(_mean_gap((quality_a, rate_a), (quality_b, rate_b), "quality"))


def bd_quality(anchor: Curve, test: Curve) -> float:
    """How much more quality `test` has at the same rate."""
    return _mean_gap(_ascending(anchor), _ascending(test), "rate")


def _ascending(curve: Curve) -> tuple[Values, Values]:
    """The logarithms of the rates, and the qualities."""
    if len(curve) < MIN_POINTS:
        raise InputError(f"a curve needs {MIN_POINTS} encodes or more, but one has {len(curve)}")
    rates, qualities = np.array(sorted(curve), float).T
    if not np.isfinite(qualities).all():
        raise InputError("an encode has frames without error, so its quality has no finite value")
    if (np.diff(rates) <= 0).any() or (np.diff(qualities) <= 0).any():
        raise InputError("on one curve, quality does not rise with the rate")
    return np.log(rates), qualities


def _mean_gap(a: tuple[Values, Values], b: tuple[Values, Values], along: str) -> float:
    low, high = max(a[0][0], b[0][0]), min(a[0][-1], b[0][-1])
    if low >= high:
        raise InputError(f"the curves have no range of {along} in common")
    return float((_area(*b, low, high) - _area(*a, low, high)) / (high - low))


def _area(x: Values, y: Values, low: float, high: float) -> float:
    """Under the monotone cubic Hermite interpolant of rising points."""
    widths = np.diff(x)
    secants = np.diff(y) / widths
    slopes = _slopes(widths, secants)
    squared = (3 * secants - 2 * slopes[:-1] - slopes[1:]) / widths
    cubed = (slopes[:-1] + slopes[1:] - 2 * secants) / widths**2

    def up_to(limit: float) -> float:
        t = np.clip(limit - x[:-1], 0, widths)
        means = y[:-1] + t * (slopes[:-1] / 2 + t * (squared / 3 + t * cubed / 4))
        return float(t @ means)

    return up_to(high) - up_to(low)


def _slopes(widths: Values, secants: Values) -> Values:
    """Inside, a weighted harmonic mean of the secants; at an end, a parabola's, but not falling."""
    before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    inner = (before + after) / (before / secants[:-1] + after / secants[1:])
    outer, following = [0, -1], [1, -2]
    lean = widths[outer] / (widths[outer] + widths[following])
    first, last = np.maximum(secants[outer] + lean * (secants[outer] - secants[following]), 0)
    return np.concatenate([[first], inner, [last]])
