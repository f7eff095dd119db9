"""Tiles, and the order in which they put CTUs (clause 6.5.1)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from codec.hevc.headers.pps import Pps
from codec.hevc.headers.sps import Sps


@dataclass(frozen=True, slots=True)
class TileScan:
    tile_of: NDArray[np.int32]  # by raster address
    raster_address: NDArray[np.int32]  # CtbAddrTsToRs
    scan_address: NDArray[np.int32]  # CtbAddrRsToTs


@lru_cache(maxsize=16)
def tile_scan(sps: Sps, pps: Pps) -> TileScan:
    return _scan(*tile_sizes(sps, pps))


def tile_sizes(sps: Sps, pps: Pps) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The widths of the columns and the heights of the rows, in CTUs."""
    return (
        _sizes(sps.PicWidthInCtbsY, pps.num_tile_columns_minus1 + 1, pps.column_widths),
        _sizes(sps.PicHeightInCtbsY, pps.num_tile_rows_minus1 + 1, pps.row_heights),
    )


def _sizes(total: int, count: int, signalled: tuple[int, ...]) -> tuple[int, ...]:
    if signalled:
        return (*signalled, total - sum(signalled))
    return tuple((i + 1) * total // count - i * total // count for i in range(count))


@lru_cache(maxsize=16)
def _scan(widths: tuple[int, ...], heights: tuple[int, ...]) -> TileScan:
    tiles = np.arange(len(heights) * len(widths), dtype=np.int32).reshape(len(heights), -1)
    tile_of = tiles.repeat(heights, 0).repeat(widths, 1).ravel()
    raster_address = np.argsort(tile_of, kind="stable").astype(np.int32)
    return TileScan(tile_of, raster_address, np.argsort(raster_address).astype(np.int32))
