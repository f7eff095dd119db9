"""PSNR and SSIM of planes, as a whole and by block. docs/compare.md defines both."""

import math
from itertools import product
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Plane = NDArray[Any]
Values = NDArray[np.float64]

SSIM_RADIUS, SSIM_SIGMA = 5, 1.5
SSIM_K1, SSIM_K2 = 0.01, 0.03
TILE = 16  # samples that one product with the filter matrix gives, each way
STRIP = 32 * TILE  # any wider, and BLAS starts threads that cost more than they give


def peak(depth: int) -> int:
    return (1 << depth) - 1


def psnr(mean_squared_error: float, depth: int) -> float:
    """Infinite for no error."""
    if not mean_squared_error:
        return math.inf
    return 10 * math.log10(peak(depth) ** 2 / mean_squared_error)


def difference(a: Plane, b: Plane) -> NDArray[np.int32]:
    return np.subtract(a, b, dtype=np.int32)


def mean_squared_error(a: Plane, b: Plane) -> float:
    errors = difference(a, b)
    return int(np.einsum("ij,ij->", errors, errors, dtype=np.int64)) / errors.size


def ssim(a: Plane, b: Plane, depth: int) -> float:
    """NaN for planes smaller than the window."""
    if min(a.shape) <= 2 * SSIM_RADIUS:
        return math.nan
    return 1.0 if np.array_equal(a, b) else float(_ssim_map(a, b, depth).mean())


def block_psnr(a: Plane, b: Plane, depth: int, block: int) -> Values:
    errors = _block_means(np.square(difference(a, b), dtype=np.float64), block)
    with np.errstate(divide="ignore"):
        return 10 * np.log10(peak(depth) ** 2 / errors)


def block_ssim(a: Plane, b: Plane, depth: int, block: int) -> Values:
    """Near the edges, where the window does not fit, it sees the samples mirrored."""
    a, b = (np.pad(plane, SSIM_RADIUS, "symmetric") for plane in (a, b))
    return _block_means(_ssim_map(a, b, depth), block)


def _block_means(values: Values, block: int) -> Values:
    for axis, length in enumerate(values.shape):
        starts = np.arange(0, length, block)
        sizes = np.diff(starts, append=length)
        values = np.add.reduceat(values, starts, axis) / np.expand_dims(sizes, 1 - axis)
    return values


def _filter_matrix() -> Values:
    """Its rows are the Gaussian window, each one sample further on."""
    offsets = np.arange(-SSIM_RADIUS, SSIM_RADIUS + 1)
    window = np.exp(-(offsets**2) / (2 * SSIM_SIGMA**2))
    return np.array([np.pad(window / window.sum(), (row, TILE - 1 - row)) for row in range(TILE)])


FILTER = _filter_matrix()


def _ssim_map(a: Plane, b: Plane, depth: int) -> Values:
    """At each position where the window fits."""
    margin = 2 * SSIM_RADIUS
    height, width = (length - margin for length in a.shape)
    a, b = (np.pad(plane, ((0, -height % TILE), (0, -width % TILE))) for plane in (a, b))
    result = np.empty((a.shape[0] - margin, a.shape[1] - margin))
    for top, left in product(range(0, height, TILE), range(0, width, STRIP)):
        strip = np.s_[top : top + TILE + margin, left : left + STRIP + margin]
        result[top : top + TILE, left : left + STRIP] = _ssim_of_strip(a[strip], b[strip], depth)
    return result[:height, :width]


def _ssim_of_strip(a: Plane, b: Plane, depth: int) -> Values:
    """Filtering by matrix products is several times as fast as by shifted sums."""
    c1, c2 = (SSIM_K1 * peak(depth)) ** 2, (SSIM_K2 * peak(depth)) ** 2
    x, y, span = a.astype(np.float64), b.astype(np.float64), len(a)
    columns = FILTER @ np.stack([x, y, x * x + y * y, x * y])
    tiles = sliding_window_view(columns, span, axis=2)[:, :, ::TILE].reshape(4, -1, span)
    mean_x, mean_y, mean_squares, mean_products = (tiles @ FILTER.T).reshape(4, TILE, -1)
    cross, own = mean_x * mean_y, mean_x * mean_x + mean_y * mean_y
    above = (2 * cross + c1) * (2 * (mean_products - cross) + c2)
    similarity: Values = above / ((own + c1) * (mean_squares - own + c2))
    return similarity
