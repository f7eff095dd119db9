"""Resamples a reference layer's samples and motion (clauses H.8.1.4.2 and H.8.1.4.5)."""

from typing import Any

import numpy as np
from cython import address, cast, cfunc, declare, exceptval, inline, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.hevc.layers.recon.resampling import MARGIN, TAPS
from cython.cimports.codec.hevc.parse.state import StoredMotion
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import Plane, load_line, narrow_at, view_planes, wide_at
from cython.cimports.libc.stdint import int16_t, int32_t, uint16_t

from codec.picture import CHROMA_SHIFTS


def _by_phase(first_half: Any) -> Any:
    """The filters of phases 9 to 15 mirror those of 7 to 1."""
    rows = [*first_half, *(taps[::-1] for taps in first_half[7:0:-1])]
    return np.pad(np.array(rows, np.int16), ((0, 0), ((TAPS - len(rows[0])) // 2,) * 2))


LUMA_FILTERS = _by_phase(
    [
        (0, 0, 0, 64, 0, 0, 0, 0),
        (0, 1, -3, 63, 4, -2, 1, 0),
        (-1, 2, -5, 62, 8, -3, 1, 0),
        (-1, 3, -8, 60, 13, -4, 1, 0),
        (-1, 4, -10, 58, 17, -5, 1, 0),
        (-1, 4, -11, 52, 26, -8, 3, -1),
        (-1, 3, -9, 47, 31, -10, 4, -1),
        (-1, 4, -11, 45, 34, -10, 4, -1),
        (-1, 4, -11, 40, 40, -11, 4, -1),
    ]
)
CHROMA_FILTERS = _by_phase(
    [
        (0, 64, 0, 0),
        (-2, 62, 4, 0),
        (-2, 58, 10, -2),
        (-4, 56, 14, -2),
        (-4, 54, 16, -2),
        (-6, 52, 20, -2),
        (-6, 46, 28, -4),
        (-4, 42, 30, -4),
        (-4, 36, 36, -4),
    ]
)


def resample(planes: Any, source_format: Any, target_format: Any, geometry: Any) -> Any:
    """Chroma that the reference layer lacks is mid-grey."""
    resampled = target_format.new_planes(grey=len(planes) == 1)
    sources, targets = declare(Plane[3]), declare(Plane[3])
    view_planes(sources, planes, source_format)
    view_planes(targets, resampled, target_format)
    component: cint
    for component in range(min(len(planes), len(resampled))):
        source, target = address(sources[component]), address(targets[component])
        columns, rows = _positions(geometry, component, source_format, target_format)
        filters = CHROMA_FILTERS if component else LUMA_FILTERS
        line = np.empty(source.width + 2 * MARGIN, np.uint16)
        widened = np.empty((source.height, target.width), np.int16)
        taps = cast(pointer[int16_t], address_of(filters))
        xs = cast(pointer[int32_t], address_of(columns))
        ys = cast(pointer[int32_t], address_of(rows))
        padded = cast(pointer[uint16_t], address_of(line))
        between = cast(pointer[int16_t], address_of(widened))
        with nogil:
            _filter_rows(source, padded + MARGIN, xs, taps, between, target.width)
            _filter_columns(between, source.height, ys, taps, target)
    return resampled


def _positions(geometry: Any, component: Any, source_format: Any, target_format: Any) -> Any:
    """In 1/16 samples. Further out than they are clipped to, all taps meet the same sample."""
    shifts = CHROMA_SHIFTS[target_format.chroma_format_idc if component else 0]
    ref_shifts = CHROMA_SHIFTS[source_format.chroma_format_idc if component else 0]
    sizes = (target_format.width, target_format.height)
    ref_sizes = (source_format.width, source_format.height)
    positions = []
    for d, axis in enumerate(geometry.axes):
        phase = geometry.phases[d + 2 if component else d]
        places = axis.subsampled(shifts[d], ref_shifts[d]).sixteenths(sizes[d] >> shifts[d], phase)
        last = (ref_sizes[d] >> ref_shifts[d]) - 1
        positions.append(places.clip(-8 * TAPS, 16 * last + 8 * TAPS).astype(np.int32))
    return positions


@cfunc
@nogil
@exceptval(check=False)
def _filter_rows(
    source: pointer[Plane],
    line: pointer[uint16_t],
    columns: pointer[int32_t],
    filters: pointer[int16_t],
    out: pointer[int16_t],
    width: cint,
) -> void:
    shift = source.bit_depth - 8
    for y in range(source.height):
        load_line(source, 0, y, 1, source.width, line)
        for x in range(MARGIN):
            line[-1 - x], line[source.width + x] = line[0], line[source.width - 1]
        for x in range(width):
            samples, taps = line + (columns[x] >> 4) - 3, filters + TAPS * (columns[x] & 15)
            total: cint = 0
            for k in range(TAPS):
                total += taps[k] * samples[k]
            out[x] = total >> shift
        out += width


@cfunc
@nogil
@exceptval(check=False)
def _filter_columns(
    source: pointer[int16_t],
    height: cint,
    rows: pointer[int32_t],
    filters: pointer[int16_t],
    target: pointer[Plane],
) -> void:
    width, shift, highest = target.width, 20 - target.bit_depth, (1 << target.bit_depth) - 1
    starts, taps = declare(int32_t[8]), declare(int16_t[8])
    for y in range(target.height):
        for k in range(TAPS):
            starts[k] = width * clip3(0, height - 1, (rows[y] >> 4) - 3 + k)
            taps[k] = filters[TAPS * (rows[y] & 15) + k]
        if target.wide:
            wide = wide_at(target, 0, y)
            for x in range(width):
                wide[x] = clip3(0, highest, _column_sum(source + x, starts, taps, shift))
        else:
            narrow = narrow_at(target, 0, y)
            for x in range(width):
                narrow[x] = clip3(0, highest, _column_sum(source + x, starts, taps, shift))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _column_sum(
    column: pointer[int16_t], starts: pointer[int32_t], taps: pointer[int16_t], shift: cint
) -> cint:
    total: cint = 1 << (shift - 1)
    for k in range(TAPS):
        total += taps[k] * column[starts[k]]
    return total >> shift


def resample_motion(motion: Any, source_format: Any, target_format: Any, geometry: Any) -> Any:
    """Of one colour plane. Units that lie outside the reference picture count as intra."""
    across, down = geometry.axes
    ref_width: cint = (source_format.width + 15) >> 4
    ref_height: cint = (source_format.height + 15) >> 4
    columns = across.motion_units((target_format.width + 15) >> 4).clip(-1, ref_width).tolist()
    rows = down.motion_units((target_format.height + 15) >> 4).clip(-1, ref_height).tolist()
    resampled = np.zeros(len(rows) * len(columns) * sizeof(StoredMotion), np.uint8)
    source = cast(pointer[StoredMotion], address_of(motion))
    unit = cast(pointer[StoredMotion], address_of(resampled))
    scales = declare(int32_t[2])
    scales[0], scales[1] = across.vector_scale, down.vector_scale
    row: cint
    column: cint
    for row in rows:
        for column in columns:
            if 0 <= row < ref_height and 0 <= column < ref_width:
                unit[0] = source[row * ref_width + column]
                for x in range(2):
                    for d in range(2):
                        product: cint = scales[d] * unit.mv[x][d]
                        unit.mv[x][d] = clip3(-32768, 32767, (product + 127 + (product < 0)) >> 8)
            unit += 1
    return resampled
