"""Fractional sample interpolation (clause 8.5.3.3.3), into rows of MAX_PB_SIZE values."""

from cython import NULL, bint, cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.hevc.recon.interpolation import TWIN_OVERREAD, Filters, twin_interpolate
from cython.cimports.codec.hevc.recon.state import MAX_PB_SIZE, PREDICTION_OFFSET
from cython.cimports.codec.planes import Area, Plane, Sample, narrow_at, wide_at
from cython.cimports.codec.prefetch import CACHE_LINE, prefetch_rows
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int16_t, int32_t, uint8_t, uint16_t

# fmt: off
LUMA_TAPS = declare(int16_t[4 * 8], [
     0, 0,   0, 64,  0,   0, 0,  0,
    -1, 4, -10, 58, 17,  -5, 1,  0,
    -1, 4, -11, 40, 40, -11, 4, -1,
     0, 1,  -5, 17, 58, -10, 4, -1,
])
CHROMA_TAPS = declare(int16_t[8 * 4], [
     0, 64,  0,  0,   -2, 58, 10, -2,   -4, 54, 16, -2,   -6, 46, 28, -4,
    -4, 36, 36, -4,   -4, 28, 46, -6,   -2, 16, 54, -4,   -2, 10, 58, -2,
])
# fmt: on


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filters_for(reference: pointer[Plane], is_luma: bint, mv: pointer[int16_t]) -> Filters:
    filters = declare(Filters)
    filters.count = 8 if is_luma else 4
    for axis in range(2):
        eighths = mv[axis] * (2 >> (reference.shift_y if axis else reference.shift_x))
        filters.whole[axis], filters.fraction[axis] = eighths >> 3, eighths & 7
        if is_luma:
            filters.taps[axis] = LUMA_TAPS + 4 * filters.fraction[axis]
        else:
            filters.taps[axis] = CHROMA_TAPS + 4 * filters.fraction[axis]
    return filters


def interpolate_deep(
    reference: pointer[Plane],
    is_luma: bint,
    area: pointer[Area],
    mv: pointer[int16_t],
    out: pointer[int32_t],
) -> void:
    """Above 12 bits, where values have two bits more than samples, and no offset."""
    filters = _filters_for(reference, is_luma, mv)
    count, before = filters.count, filters.count // 2 - 1
    window = declare(Area)
    window.x, window.width = area.x + filters.whole[0] - before, area.width + count - 1
    window.y, window.height = area.y + filters.whole[1] - before, area.height + count - 1
    storage = declare(uint16_t[(64 + 7) * (64 + 7)])
    padded: pointer[uint16_t] = storage
    _pad(wide_at(reference, 0, 0), reference, window, padded)
    rows = declare(int32_t[(64 + 7) * 64])
    for y in range(window.height):
        for x in range(area.width):
            total: cint = 0
            for tap in range(count):
                total += filters.taps[0][tap] * padded[y * window.width + x + tap]
            # Without a fraction the taps are a plain 64, and the shifts lose nothing.
            rows[y * MAX_PB_SIZE + x] = total >> 4
    for y in range(area.height):
        for x in range(area.width):
            total = 0
            for tap in range(count):
                total += filters.taps[1][tap] * rows[(y + tap) * MAX_PB_SIZE + x]
            out[y * MAX_PB_SIZE + x] = total >> 6


def interpolate(
    reference: pointer[Plane],
    is_luma: bint,
    area: pointer[Area],
    mv: pointer[int16_t],
    out: pointer[int16_t],
) -> void:
    padded = declare(uint16_t[(64 + 7) * (64 + 7) + 32])
    if reference.wide:
        wide: pointer[uint16_t] = padded
        _interpolate(wide_at(reference, 0, 0), wide, reference, is_luma, area, mv, out)
    else:
        narrow = cast(pointer[uint8_t], padded)
        _interpolate(narrow_at(reference, 0, 0), narrow, reference, is_luma, area, mv, out)


@cfunc
@nogil
@exceptval(check=False)
def _interpolate(
    samples: pointer[Sample],
    padded: pointer[Sample],
    reference: pointer[Plane],
    is_luma: bint,
    area: pointer[Area],
    mv: pointer[int16_t],
    out: pointer[int16_t],
) -> void:
    filters = _filters_for(reference, is_luma, mv)
    count, fraction_x, fraction_y = filters.count, filters.fraction[0], filters.fraction[1]
    taps_x, taps_y = filters.taps[0], filters.taps[1]
    width, height, shift = area.width, area.height, reference.bit_depth - 8

    # The rectangle of reference samples that the filters read.
    window = declare(Area)
    window.x = area.x + filters.whole[0] - (count // 2 - 1 if fraction_x else 0)
    window.y = area.y + filters.whole[1] - (count // 2 - 1 if fraction_y else 0)
    window.width = width + (count - 1 if fraction_x else 0)
    window.height = height + (count - 1 if fraction_y else 0)
    source = padded
    stride = reference.width
    rows_left = reference.height - window.y - window.height
    columns_left = stride - window.x - window.width
    if (
        window.x | window.y | rows_left | columns_left
    ) >= 0 and rows_left * stride + columns_left >= TWIN_OVERREAD:
        source = samples + window.y * stride + window.x
        # What the block to the right will read, if it moves alike.
        lines: cint = 2 if reference.wide and width > 32 else 1
        for line in range(lines):
            beyond: cint = (window.width << reference.wide) + (2 * line + 1) * (CACHE_LINE >> 1)
            prefetch_rows(source, beyond, stride << reference.wide, window.height)
    else:
        _pad(samples, reference, window, source)
        stride = window.width

    if twins_on:
        if not fraction_x:
            taps_x = NULL
        if not fraction_y:
            taps_y = NULL
        twin_interpolate(
            source, stride, reference.wide, shift, taps_x, taps_y, count, width, height, out
        )
    elif fraction_x and fraction_y:
        rows = declare(int16_t[(64 + 7) * 64])
        _filter_samples(source, stride, 1, taps_x, count, shift, width, window.height, rows)
        _filter_rows(rows, taps_y, count, width, height, out)
    elif fraction_x:
        _filter_samples(source, stride, 1, taps_x, count, shift, width, height, out)
    elif fraction_y:
        _filter_samples(source, stride, stride, taps_y, count, shift, width, height, out)
    else:
        _scale_samples(source, stride, 64 >> shift, width, height, out)


@cfunc
@nogil
@exceptval(check=False)
def _pad(
    samples: pointer[Sample], reference: pointer[Plane], window: Area, out: pointer[Sample]
) -> void:
    """Outside the picture, the nearest sample stands in."""
    first = clip3(0, window.width, -window.x)
    end = clip3(0, window.width, reference.width - window.x)
    for y in range(window.height):
        row = samples + clip3(0, reference.height - 1, window.y + y) * reference.width
        for x in range(first):
            out[x] = row[0]
        for x in range(first, end):
            out[x] = row[window.x + x]
        for x in range(end, window.width):
            out[x] = row[reference.width - 1]
        out += window.width


@cfunc
@inline
@nogil
@exceptval(check=False)
def _scale_samples(
    source: pointer[Sample],
    stride: cint,
    factor: int16_t,
    width: cint,
    height: cint,
    out: pointer[int16_t],
) -> void:
    for _ in range(height):
        for x in range(width):
            out[x] = source[x] * factor - PREDICTION_OFFSET
        source += stride
        out += MAX_PB_SIZE


@cfunc
@nogil
@exceptval(check=False)
def _filter_samples(
    source: pointer[Sample],
    stride: cint,
    step: cint,
    taps: pointer[int16_t],
    count: cint,
    shift: cint,
    width: cint,
    height: cint,
    out: pointer[int16_t],
) -> void:
    """`step` lies between the samples under two taps: 1 across a row, `stride` down a column."""
    if Sample is uint8_t:
        shift = 0  # as a constant, it lets the compiler work in 16 bits
    local = declare(int16_t[8])  # a copy that `out` cannot overlap
    for tap in range(count):
        local[tap] = taps[tap]
    for _ in range(height):
        if count == 8:
            for x in range(width):
                out[x] = (_weighted_sum(source + x, step, local, 8) >> shift) - PREDICTION_OFFSET
        else:
            for x in range(width):
                out[x] = (_weighted_sum(source + x, step, local, 4) >> shift) - PREDICTION_OFFSET
        source += stride
        out += MAX_PB_SIZE


@cfunc
@inline
@nogil
@exceptval(check=False)
def _weighted_sum(source: pointer[Sample], step: cint, taps: pointer[int16_t], count: cint) -> cint:
    total: cint = 0
    for _ in range(count):
        total += taps[0] * cast(int16_t, source[0])
        taps += 1
        source += step
    return total


@cfunc
@nogil
@exceptval(check=False)
def _filter_rows(
    rows: pointer[int16_t],
    taps: pointer[int16_t],
    count: cint,
    width: cint,
    height: cint,
    out: pointer[int16_t],
) -> void:
    """The second stage. Its taps add up to 64, so PREDICTION_OFFSET passes through."""
    source = cast(pointer[uint16_t], rows)  # `_weighted_sum` reads them as signed again
    local = declare(int16_t[8])
    for tap in range(count):
        local[tap] = taps[tap]
    for _ in range(height):
        if count == 8:
            for x in range(width):
                out[x] = _weighted_sum(source + x, MAX_PB_SIZE, local, 8) >> 6
        else:
            for x in range(width):
                out[x] = _weighted_sum(source + x, MAX_PB_SIZE, local, 4) >> 6
        source += MAX_PB_SIZE
        out += MAX_PB_SIZE
