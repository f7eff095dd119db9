"""Scaling list data (clause 7.3.4) and the scaling factors that follow from it."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from codec.errors import require_range
from codec.hevc.scan import DIAGONAL, scan_order
from codec.syntax import SyntaxReader, structure

# fmt: off
DEFAULT_INTRA = (
    16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 16, 17, 16, 17, 18,
    17, 18, 18, 17, 18, 21, 19, 20, 21, 20, 19, 21, 24, 22, 22, 24,
    24, 22, 22, 24, 25, 25, 27, 30, 27, 25, 25, 29, 31, 35, 35, 31,
    29, 36, 41, 44, 41, 36, 47, 54, 54, 47, 65, 70, 65, 88, 88, 115,
)
DEFAULT_INTER = (
    16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 17, 17, 17, 17, 18,
    18, 18, 18, 18, 18, 20, 20, 20, 20, 20, 20, 20, 24, 24, 24, 24,
    24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 28, 28, 28, 28, 28,
    28, 33, 33, 33, 33, 33, 41, 41, 41, 41, 54, 54, 54, 71, 71, 91,
)
# fmt: on


@dataclass(frozen=True, slots=True)
class ScalingList:
    size_id: int
    matrix_id: int
    values: tuple[int, ...]  # in diagonal scan order
    dc: int = 16


ScalingLists = tuple[ScalingList, ...]


def _default_list(size_id: int, matrix_id: int) -> ScalingList:
    values = (16,) * 16 if size_id == 0 else DEFAULT_INTRA if matrix_id < 3 else DEFAULT_INTER
    return ScalingList(size_id, matrix_id, values)


def _matrix_ids(size_id: int) -> range:
    return range(0, 6, 3 if size_id == 3 else 1)


DEFAULT_LISTS = tuple(
    _default_list(size_id, matrix_id) for size_id in range(4) for matrix_id in _matrix_ids(size_id)
)


@structure("scaling_list_data")
def read_scaling_list_data(r: SyntaxReader) -> ScalingLists:
    lists: list[ScalingList] = []
    for size_id in range(4):
        for earlier, matrix_id in enumerate(_matrix_ids(size_id)):
            at = (size_id, matrix_id)
            with r.structure("scaling_list", at):
                if r.flag("scaling_list_pred_mode_flag", at):
                    lists.append(_read_explicit_list(r, size_id, matrix_id))
                elif delta := r.ue("scaling_list_pred_matrix_id_delta", earlier, at=at):
                    lists.append(ScalingList(*at, lists[-delta].values, lists[-delta].dc))
                else:
                    lists.append(_default_list(*at))
                if r.explains:
                    _explain(r, lists[-1])
    return tuple(lists)


def _explain(r: SyntaxReader, entry: ScalingList) -> None:
    size, (inter, component) = 4 << entry.size_id, divmod(entry.matrix_id, 3)
    dc = f", DC {entry.dc}" if entry.size_id > 1 else ""
    r.summarise(f"{size}×{size} {('intra', 'inter')[inter]} {('Y', 'Cb', 'Cr')[component]}{dc}")
    for y, row in enumerate(_matrix(entry)):
        r.derive("ScalingList row", None, " ".join(map(str, row)), (y,))


def _matrix(entry: ScalingList) -> NDArray[np.uint8]:
    side = 8 if entry.size_id else 4
    matrix = np.empty((side, side), np.uint8)
    columns, rows = zip(*scan_order(side, DIAGONAL), strict=True)
    matrix[rows, columns] = entry.values
    return matrix


def _read_explicit_list(r: SyntaxReader, size_id: int, matrix_id: int) -> ScalingList:
    value = 8
    if size_id > 1:
        value += r.se("scaling_list_dc_coef_minus8", -7, 247, at=(size_id - 2, matrix_id))
    dc, values = value, []
    for _ in range(64 if size_id else 16):
        value = (value + r.se("scaling_list_delta_coef", -128, 127)) % 256
        values.append(require_range("ScalingList", value, 1, 255))
    return ScalingList(size_id, matrix_id, tuple(values), dc)


@lru_cache(maxsize=16)
def scaling_factors(lists: ScalingLists) -> NDArray[np.uint8]:
    """ScalingFactor, indexed [sizeId, matrixId, y, x]."""
    factors = np.zeros((4, 6, 32, 32), np.uint8)
    # The 32x32 chroma blocks of 4:4:4 have no lists of their own, and take those for 16x16.
    borrowed = [replace(e, size_id=3) for e in lists if e.size_id == 2 and e.matrix_id % 3]
    for entry in (*lists, *borrowed):
        size, side = 4 << entry.size_id, 8 if entry.size_id else 4
        block = factors[entry.size_id, entry.matrix_id, :size, :size]
        block[:] = _matrix(entry).repeat(size // side, 0).repeat(size // side, 1)
        if entry.size_id > 1:
            block[0, 0] = entry.dc
    return factors
