"""The measure by which encoders rank predictions before they transform anything."""

from typing import Any

import numpy as np
from cython import cast, cfunc, declare, exceptval, inline, nogil, p_void, pointer, void
from cython import int as cint
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import Sample
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint16_t


def satd(first: Any, second: Any, boxes: Any) -> Any:
    """The sum of absolute Hadamard-transformed differences of two planes, in each x, y, w, h.

    As in HM, the tiles are 8x8 where they fill the box and 4x4 otherwise, scaled by 1/4 and 1/2.
    """
    first, second = np.ascontiguousarray(first), np.ascontiguousarray(second)
    boxes = np.ascontiguousarray(boxes, np.int32).reshape(-1, 4)
    if first.shape != second.shape or first.dtype != second.dtype or first.itemsize > 2:
        raise ValueError("the planes differ in size or depth")
    ends = boxes[:, :2] + boxes[:, 2:]
    if (boxes < 0).any() or (boxes[:, 2:] % 4).any() or (ends > np.flip(first.shape)).any():
        raise ValueError("a box is outside the planes, or is not made of 4x4 tiles")
    sums = np.zeros(len(boxes), np.int64)
    a: p_void = address_of(first)
    b: p_void = address_of(second)
    box = cast(pointer[int32_t], address_of(boxes))
    out = cast(pointer[int64_t], address_of(sums))
    count: cint = len(boxes)
    stride: cint = first.shape[1]
    wide: cint = first.itemsize == 2
    with nogil:
        for index in range(count):
            if wide:
                out[index] = _in_box(
                    cast(pointer[uint16_t], a), cast(pointer[uint16_t], b), stride, box
                )
            else:
                out[index] = _in_box(
                    cast(pointer[uint8_t], a), cast(pointer[uint8_t], b), stride, box
                )
            box += 4
    return sums


@cfunc
@nogil
@exceptval(check=False)
def _in_box(a: pointer[Sample], b: pointer[Sample], stride: cint, box: pointer[int32_t]) -> int64_t:
    size: cint = 4 if (box[2] | box[3]) & 7 else 8
    total: int64_t = 0
    for row in range(box[3] // size):
        for column in range(box[2] // size):
            first = (box[1] + row * size) * stride + box[0] + column * size
            if size == 8:
                total += (_in_tile(a + first, b + first, stride, 8) + 2) >> 2
            else:
                total += (_in_tile(a + first, b + first, stride, 4) + 1) >> 1
    return total


@cfunc
@inline
@nogil
@exceptval(check=False)
def _in_tile(a: pointer[Sample], b: pointer[Sample], stride: cint, size: cint) -> cint:
    rows = declare(int32_t[64])
    columns = declare(int32_t[64])
    for y in range(size):
        for x in range(size):
            rows[y * size + x] = a[y * stride + x] - b[y * stride + x]
    _transform_columns(rows, size)
    for y in range(size):
        for x in range(size):
            columns[x * size + y] = rows[y * size + x]
    _transform_columns(columns, size)
    total: cint = 0
    for index in range(size * size):
        value: cint = columns[index]
        total += value if value > 0 else -value
    return total


@cfunc
@inline
@nogil
@exceptval(check=False)
def _transform_columns(tile: pointer[int32_t], size: cint) -> void:
    """All columns go side by side, which vectorises."""
    _butterflies(tile, size * size, size)
    _butterflies(tile, size * size, 2 * size)
    if size == 8:
        _butterflies(tile, size * size, 4 * size)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _butterflies(tile: pointer[int32_t], count: cint, span: cint) -> void:
    for group in range(count // (2 * span)):
        upper = tile + 2 * span * group
        for index in range(span):
            near, far = upper[index], upper[span + index]
            upper[index], upper[span + index] = near + far, near - far
