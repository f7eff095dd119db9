"""Inter prediction of a block (clause 8.4.2): its references, their borders, and its weights."""

from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    pointer,
    void,
)
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.avc.parameters import ListEntry, Weighting
from cython.cimports.codec.avc.recon.inter import (
    PADDED_PAIR_SIZE,
    PADDED_SIZE,
    PADDED_STRIDE,
    READ_AHEAD,
    find_entries,
)
from cython.cimports.codec.avc.recon.interpolation import (
    Interpolation,
    interpolate_chroma,
    interpolate_luma,
)
from cython.cimports.codec.avc.recon.state import Reconstructor, View, sample_at
from cython.cimports.codec.avc.recon.weighting import SPARE_STRIDE, Weights, find_weights, weigh
from cython.cimports.codec.planes import Area, Sample
from cython.cimports.codec.prefetch import CACHE_LINE, prefetch_rows
from cython.cimports.codec.tables import InterBlock, Motion
from cython.cimports.libc.stdint import int16_t, uint8_t, uint16_t


@cfunc
@inline
@nogil
@exceptval(check=False)
def _pad(
    source: pointer[Sample],
    stride: cint,
    width: cint,
    height: cint,
    area: Area,
    out: pointer[Sample],
    out_stride: cint,
) -> void:
    """Copies an area that reaches outside the picture, whose border samples repeat."""
    before = clip3(0, area.width, -area.x)
    inside_end = clip3(before, area.width, width - area.x)
    for y in range(area.height):
        row, line = source + clip3(0, height - 1, area.y + y) * stride, out + y * out_stride
        for x in range(before):
            line[x] = row[0]
        for x in range(before, inside_end):
            line[x] = row[area.x + x]
        for x in range(inside_end, area.width):
            line[x] = row[width - 1]


@cfunc
@nogil
@exceptval(check=False)
def _copy_padded(picture: pointer[View], area: Area, out: pointer[uint8_t]) -> void:
    width, height = picture.width, picture.height
    if picture.wide:
        source, wide = cast(pointer[uint16_t], picture.origin), cast(pointer[uint16_t], out)
        _pad(source, picture.stride >> 1, width, height, area, wide, PADDED_STRIDE >> 1)
    else:
        _pad(picture.origin, picture.stride, width, height, area, out, PADDED_STRIDE)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _prefetch_share(
    r: pointer[Reconstructor], samples: pointer[uint8_t], stride: cint, planes: cint
) -> void:
    """Four macroblocks in a row share out the rows of the cache lines that come next."""
    rows: cint = 5 if planes == 1 else 2
    prefetch_rows(samples, (r.mb_x & 3) * rows * stride + CACHE_LINE, stride, rows)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _interpolate(
    r: pointer[Reconstructor],
    component: cint,
    planes: cint,
    area: Area,
    entry: pointer[ListEntry],
    mv: pointer[int16_t],
    job: pointer[Interpolation],
) -> void:
    """Clause 8.4.2.2, for one plane with the tools of luma or for two of subsampled chroma."""
    frame, block = r.frame + component, r.block + component
    field: cint = r.mb.field != 0
    mv_x: cint = mv[0]
    mv_y: cint = mv[1]
    bits, before, after = 2, 2, 3
    if planes == 2:
        bits, before, after = 3, 0, 1
        if block.height == 16:
            mv_y *= 2
        elif field:
            mv_y += 2 * ((r.mb_y & 1) - (entry.id & 1))  # table 8-10
    job.fraction_x, job.fraction_y = mv_x & ((1 << bits) - 1), mv_y & ((1 << bits) - 1)
    x = r.mb_x * block.width + area.x + (mv_x >> bits)
    y = (r.mb_y >> field) * block.height + area.y + (mv_y >> bits)
    needed = Area(x, y, area.width, area.height)
    if job.fraction_x:
        needed.x, needed.width = x - before, area.width + before + after
    if job.fraction_y:
        needed.y, needed.height = y - before, area.height + before + after
    height = frame.height >> field
    right, bottom = needed.x + needed.width, needed.y + needed.height
    inside: bint = (
        needed.x >= 0
        and needed.y >= 0
        and right <= frame.width
        and bottom <= height
        and (height - bottom) * frame.width + frame.width - right >= READ_AHEAD
    )
    padded = declare(uint8_t[PADDED_PAIR_SIZE])
    job.source_stride = block.stride if inside else cast(cint, PADDED_STRIDE)
    for plane in range(planes):
        origin = r.references[entry.id >> 1][component + plane] + (entry.id & 1) * frame.stride
        if inside:
            job.source[plane] = origin + y * block.stride + (x << block.wide)
            _prefetch_share(r, job.source[plane], block.stride, planes)
        else:
            picture = View(origin, block.stride, frame.width, height, block.wide, 0)
            copy = padded + plane * PADDED_SIZE
            _copy_padded(address(picture), needed, copy)
            job.source[plane] = (
                copy + (y - needed.y) * PADDED_STRIDE + ((x - needed.x) << block.wide)
            )
    if planes == 2:
        interpolate_chroma(job)
    else:
        interpolate_luma(job)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _predict(
    r: pointer[Reconstructor], component: cint, planes: cint, area: Area, motion: pointer[Motion]
) -> void:
    view = r.block + component
    first, second = declare(pointer[ListEntry]), declare(pointer[ListEntry])
    side = find_entries(r, motion, address(first), address(second))
    weights = declare(Weights[2])
    weighted: bint = False
    job = declare(Interpolation)
    for plane in range(planes):
        job.out[plane] = sample_at(view + plane, area.x, area.y)
        _prefetch_share(r, job.out[plane], view.stride, planes)
        if r.slice.header.weighting != Weighting.DEFAULT_WEIGHTS:
            weighted |= find_weights(r, component + plane, first, second, weights + plane)
    job.out_stride, job.width, job.height, job.averages = (
        view.stride,
        area.width,
        area.height,
        False,
    )
    job.wide, job.peak = view.wide, (1 << view.bit_depth) - 1
    _interpolate(r, component, planes, area, first, motion.mv[side], address(job))
    if second != NULL:
        job.averages = not weighted
        if weighted:
            job.out[0], job.out[1], job.out_stride = r.spare[0], r.spare[1], SPARE_STRIDE
        _interpolate(r, component, planes, area, second, motion.mv[1], address(job))
    for plane in range(planes if weighted else 0):
        weigh(view + plane, area, r.spare[plane], weights + plane)


def predict_inter(r: pointer[Reconstructor], block: pointer[InterBlock]) -> void:
    area = Area(block.x & 15, block.y & 15, block.w, block.h)
    for component in range(3 if r.sps.ChromaArrayType == 3 else 1):
        _predict(r, component, 1, area, address(block.motion))
    if r.sps.MbWidthC == 8:
        half: cint = r.sps.MbHeightC == 8
        area = Area(area.x >> 1, area.y >> half, area.width >> 1, area.height >> half)
        _predict(r, 1, 2, area, address(block.motion))
