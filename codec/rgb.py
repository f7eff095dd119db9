"""Turns sample planes into pixels for display. The caller supplies all colour science."""

from typing import Any

import numpy as np
from cython import NULL, address, cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import float as cfloat
from cython import int as cint
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import Plane, Sample, narrow_at, view_planes, wide_at
from cython.cimports.codec.rgb import LIGHT_STEPS, SIGNAL_STEPS, Conversion, twin_mix
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import uint8_t, uint32_t

TONE_MAP_STEPS = (int(SIGNAL_STEPS), int(LIGHT_STEPS))


def to_pixels(planes: Any, picture_format: Any, matrix: Any, tone_map: Any = None) -> Any:
    """0xffRRGGBB for each luma sample. `matrix`, 3 by 4, gives R, G and B from 0 to 1.

    `tone_map` is a float32 table from those to light, a 3 by 3 matrix applied to that light, and a
    uint8 table from light to display values. The tables' lengths are TONE_MAP_STEPS.
    """
    conversion, views = declare(Conversion), declare(Plane[3])
    count: cint = len(planes)
    height, width = planes[0].shape
    planes = [np.ascontiguousarray(plane) for plane in planes]
    for component, plane in enumerate(planes):
        shift_x, shift_y = picture_format.subsampling(component)
        if count > 3 or plane.shape != (-(-height >> shift_y), -(-width >> shift_x)):
            raise ValueError("the planes' sizes do not fit the chroma format")
    view_planes(views, planes, picture_format)
    conversion.to_light = NULL
    peak = 255
    if tone_map:
        to_light, gamut, to_display = tone_map
        if (to_light.nbytes // 4, to_display.nbytes) != TONE_MAP_STEPS:
            raise ValueError("the tone map's tables have the wrong length")
        conversion.to_light = cast(pointer[cfloat], address_of(to_light))
        conversion.to_display = cast(pointer[uint8_t], address_of(to_display))
        conversion.gamut = (gamut * (LIGHT_STEPS - 1)).ravel().tolist()
        peak = SIGNAL_STEPS - 1
    conversion.matrix = (matrix * peak + (0, 0, 0, 0.5)).ravel().tolist()

    pixels, lines = np.empty((height, width), np.uint32), np.zeros((3, width + 1), np.float32)
    out = cast(pointer[uint32_t], address_of(pixels))
    scratch = cast(pointer[cfloat], address_of(lines))
    with nogil:
        _convert(address(conversion), views, count, scratch, out)
    return pixels


@cfunc
@nogil
@exceptval(check=False)
def _convert(
    conversion: pointer[Conversion],
    planes: pointer[Plane],
    count: cint,
    lines: pointer[cfloat],
    out: pointer[uint32_t],
) -> void:
    width = planes[0].width
    for y in range(planes[0].height):
        for component in range(count):
            plane, line = planes + component, lines + component * (width + 1)
            if y & plane.shift_y:
                continue  # The line above serves again.
            if plane.wide:
                _load(wide_at(plane, 0, y >> plane.shift_y), plane.width, plane.shift_x, line)
            else:
                _load(narrow_at(plane, 0, y >> plane.shift_y), plane.width, plane.shift_x, line)
        _mix(conversion[0], lines, width, out)
        if conversion.to_light != NULL:
            _tone_map(conversion[0], width, out)
        out += width


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load(samples: pointer[Sample], count: cint, shift: cint, line: pointer[cfloat]) -> void:
    if shift:
        for x in range(count):
            line[2 * x] = samples[x]
            line[2 * x + 1] = samples[x]
    else:
        for x in range(count):
            line[x] = samples[x]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _clip(value: cfloat, peak: cint) -> cint:
    whole: cint = cast(cint, value)
    whole = max(whole, 0)
    return min(whole, peak)


@cfunc
@nogil
@exceptval(check=False)
def _mix(c: Conversion, lines: pointer[cfloat], width: cint, out: pointer[uint32_t]) -> void:
    """Packs eight bits of each colour, or ten for the tone map."""
    bits: cint = 8 if c.to_light == NULL else 10
    peak: cint = (1 << bits) - 1
    opaque: uint32_t = cast(uint32_t, 255) << (3 * bits)
    second, third = lines + width + 1, lines + 2 * (width + 1)
    done: cint = twin_mix(c.matrix, lines, width, bits, out) if twins_on else 0
    for x in range(done, width):
        p, q, r = lines[x], second[x], third[x]
        red = _clip(c.matrix[0] * p + c.matrix[1] * q + c.matrix[2] * r + c.matrix[3], peak)
        green = _clip(c.matrix[4] * p + c.matrix[5] * q + c.matrix[6] * r + c.matrix[7], peak)
        blue = _clip(c.matrix[8] * p + c.matrix[9] * q + c.matrix[10] * r + c.matrix[11], peak)
        out[x] = opaque | (((red << bits) | green) << bits) | blue


@cfunc
@nogil
@exceptval(check=False)
def _tone_map(c: Conversion, width: cint, pixels: pointer[uint32_t]) -> void:
    for x in range(width):
        p = c.to_light[(pixels[x] >> 20) & (SIGNAL_STEPS - 1)]
        q = c.to_light[(pixels[x] >> 10) & (SIGNAL_STEPS - 1)]
        r = c.to_light[pixels[x] & (SIGNAL_STEPS - 1)]
        pixel: uint32_t = 255
        for row in range(0, 9, 3):
            light = c.gamut[row] * p + c.gamut[row + 1] * q + c.gamut[row + 2] * r
            pixel = (pixel << 8) | c.to_display[_clip(light, LIGHT_STEPS - 1)]
        pixels[x] = pixel
