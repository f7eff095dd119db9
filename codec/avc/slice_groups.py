"""The slice group of each macroblock (clause 8.2.2)."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from codec.avc.headers.pps import Pps
from codec.avc.headers.slice_header import SliceHeader


def slice_group_map(header: SliceHeader) -> NDArray[np.uint8] | None:
    """By macroblock address (clause 8.2.2.8). None if there is only one group."""
    sps = header.sps
    if header.pps.slice_groups == 1:
        return None
    size = sps.PicWidthInMbs, sps.PicHeightInMapUnits
    units = _map_units(header.pps, *size, header.slice_group_change_cycle)
    if sps.frame_mbs_only_flag or header.parity:
        return units
    return units.repeat(2, axis=header.MbaffFrameFlag)


@lru_cache(maxsize=16)
def _map_units(pps: Pps, width: int, height: int, cycle: int) -> NDArray[np.uint8]:
    kind, groups, values = pps.slice_group_map_type, pps.slice_groups, pps.slice_group_values
    backwards = pps.slice_group_change_direction_flag
    in_first_group = min(cycle * pps.SliceGroupChangeRate, width * height)
    y, x = np.mgrid[:height, :width]
    units = np.full((height, width), 1 if kind == 3 else groups - 1, np.uint8)
    if kind == 0:
        units[:] = np.resize(np.repeat(range(groups), values), units.shape)
    elif kind == 1:
        units[:] = (x + y * groups // 2) % groups
    elif kind == 2:
        for group in reversed(range(groups - 1)):
            (top, left), (bottom, right) = (divmod(at, width) for at in values[2 * group :][:2])
            units[top : bottom + 1, left : right + 1] = group
    elif kind == 3:
        for place in islice(_box_out(width, height, backwards), in_first_group):
            units[place] = 0
    elif kind == 6:
        units[:] = np.reshape(values, units.shape)
    else:
        order = y * width + x if kind == 4 else x * height + y
        units[:] = (width * height - 1 - order if backwards else order) >= in_first_group
    return units


def _box_out(width: int, height: int, counter_clockwise: int) -> Iterator[tuple[int, int]]:
    """Clause 8.2.2.4: row and column along a spiral from the centre, each the first time only."""
    left = right = x = (width - counter_clockwise) // 2
    top = bottom = y = (height - counter_clockwise) // 2
    step_x, step_y = counter_clockwise - 1, counter_clockwise
    turn = 2 * counter_clockwise - 1
    seen: set[tuple[int, int]] = set()
    while True:
        if (y, x) not in seen:
            seen.add((y, x))
            yield y, x
        if step_x == -1 and x == left:
            x = left = max(left - 1, 0)
            step_x, step_y = 0, turn
        elif step_x == 1 and x == right:
            x = right = min(right + 1, width - 1)
            step_x, step_y = 0, -turn
        elif step_y == -1 and y == top:
            y = top = max(top - 1, 0)
            step_x, step_y = -turn, 0
        elif step_y == 1 and y == bottom:
            y = bottom = min(bottom + 1, height - 1)
            step_x, step_y = turn, 0
        else:
            x, y = x + step_x, y + step_y
