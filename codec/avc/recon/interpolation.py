"""Fractional sample interpolation (clause 8.4.2.2)."""

from cython import cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.avc.recon.interpolation import (
    Interpolation,
    twin_avc_chroma,
    twin_avc_luma,
)
from cython.cimports.codec.planes import Sample
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int32_t, uint16_t


@cfunc
@inline
@nogil
@exceptval(check=False)
def _six_taps(at: pointer[Sample], step: cint) -> cint:
    outer: cint = (at - 2 * step)[0] + at[3 * step]
    return outer - 5 * ((at - step)[0] + at[2 * step]) + 20 * (at[0] + at[step])


@cfunc
@inline
@nogil
@exceptval(check=False)
def _half_samples(
    job: pointer[Interpolation], source: pointer[Sample], x2: cint, y2: cint, out: pointer[uint16_t]
) -> void:
    """The block that lies so many half samples right of and below `source`, in rows of 16."""
    stride, width, height, peak = job.source_stride >> job.wide, job.width, job.height, job.peak
    source += (y2 >> 1) * stride + (x2 >> 1)
    if x2 & y2 & 1:
        across = declare(int32_t[21 * 16])
        for y in range(height + 5):
            for x in range(width):
                across[16 * y + x] = _six_taps(source + (y - 2) * stride + x, 1)
        for y in range(height):
            for x in range(width):
                v = across + 16 * y + x
                total = v[0] + v[80] - 5 * (v[16] + v[64]) + 20 * (v[32] + v[48])
                out[16 * y + x] = clip3(0, peak, (total + 512) >> 10)
    elif (x2 | y2) & 1:
        step = 1 if x2 & 1 else stride
        for y in range(height):
            for x in range(width):
                out[16 * y + x] = clip3(
                    0, peak, (_six_taps(source + y * stride + x, step) + 16) >> 5
                )
    else:
        for y in range(height):
            for x in range(width):
                out[16 * y + x] = source[y * stride + x]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _deliver(job: pointer[Interpolation], block: pointer[uint16_t], out: pointer[Sample]) -> void:
    stride, width, averages = job.out_stride >> job.wide, job.width, job.averages
    for y in range(job.height):
        for x in range(width):
            value = block[16 * y + x]
            out[y * stride + x] = (out[y * stride + x] + value + 1) >> 1 if averages else value


@cfunc
@nogil
@exceptval(check=False)
def _luma(job: pointer[Interpolation], source: pointer[Sample], out: pointer[Sample]) -> void:
    """A quarter sample is the mean of the two nearest half samples (table 8-12)."""
    first, second = declare(uint16_t[256]), declare(uint16_t[256])
    fx, fy = job.fraction_x, job.fraction_y
    if fx & fy & 1:
        _half_samples(job, source, 1, fy & 2, first)
        _half_samples(job, source, fx & 2, 1, second)
    else:
        _half_samples(job, source, fx >> 1, fy >> 1, first)
        if (fx | fy) & 1:
            _half_samples(job, source, (fx + 1) >> 1, (fy + 1) >> 1, second)
    if (fx | fy) & 1:
        for y in range(job.height):
            for index in range(16 * y, 16 * y + job.width):
                first[index] = (first[index] + second[index] + 1) >> 1
    _deliver(job, first, out)


@cfunc
@nogil
@exceptval(check=False)
def _chroma(job: pointer[Interpolation], source: pointer[Sample], out: pointer[Sample]) -> void:
    """Equation 8-270. A sample with a weight of 0 may lie outside, so it is not read."""
    block = declare(uint16_t[256])
    fx, fy, stride = job.fraction_x, job.fraction_y, job.source_stride >> job.wide
    right, below = 1 if fx else 0, stride if fy else 0
    for y in range(job.height):
        for x in range(job.width):
            at = source + y * stride + x
            upper: cint = (8 - fx) * at[0] + fx * at[right]
            lower: cint = (8 - fx) * at[below] + fx * at[below + right]
            block[16 * y + x] = ((8 - fy) * upper + fy * lower + 32) >> 6
    _deliver(job, block, out)


def interpolate_luma(job: pointer[Interpolation]) -> void:
    if job.wide:
        _luma(job, cast(pointer[uint16_t], job.source[0]), cast(pointer[uint16_t], job.out[0]))
    elif twins_on:
        out, source, fx, fy = job.out[0], job.source[0], job.fraction_x, job.fraction_y
        twin_avc_luma(
            out,
            job.out_stride,
            source,
            job.source_stride,
            job.width,
            job.height,
            fx,
            fy,
            job.averages,
        )
    else:
        _luma(job, job.source[0], job.out[0])


def interpolate_chroma(job: pointer[Interpolation]) -> void:
    if twins_on and not job.wide:
        stride, fx, fy = job.source_stride, job.fraction_x, job.fraction_y
        twin_avc_chroma(
            job.out, job.out_stride, job.source, stride, job.width, job.height, fx, fy, job.averages
        )
        return
    for plane in range(2):
        source, out = job.source[plane], job.out[plane]
        if job.wide:
            _chroma(job, cast(pointer[uint16_t], source), cast(pointer[uint16_t], out))
        else:
            _chroma(job, source, out)
