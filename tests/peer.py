"""Streams made by x265, and FFmpeg's decoding of them, both through PyAV."""

import io
import re
from fractions import Fraction
from functools import cache

import av
import numpy as np


def scene(number, width, height, fade):
    """Textured ground that drifts, with a noisy square and sharp stripes that move over it."""
    y, x = np.mgrid[:height, :width].astype(float)
    x, y = x + 1.75 * number, y - 0.5 * number
    channels = [
        128 + 60 * np.sin(x / period) * np.cos(y / 11) + 40 * np.sin((x + 2 * y) / (period + 9))
        for period in (5, 8, 13)
    ]
    rgb = np.dstack(channels)
    left, top = 5 * number % (width - 24), 3 * number % (height - 24)
    rgb[top : top + 24, left : left + 24] = np.random.default_rng(1).integers(0, 256, (24, 24, 3))
    rgb[-14:, : 20 + 3 * number : 3] = 255
    rgb += np.random.default_rng(number).normal(0, 2, rgb.shape)
    return (rgb * (1 - fade * number)).clip(0, 255).astype(np.uint8)


@cache
def encode(settings="", frames=9, size=(136, 104), pix_fmt="yuv420p", fade=0.0, codec="libx265"):
    encoder = av.CodecContext.create(codec, "w")
    encoder.width, encoder.height = size
    encoder.pix_fmt = pix_fmt
    encoder.time_base, encoder.framerate = Fraction(1, 25), Fraction(25)
    if codec == "libx265":
        defaults = "log-level=error:hash=1:info=0:frame-threads=1:pools=1:b-adapt=0:bframes=3"
        encoder.options = {"x265-params": f"{defaults}:{settings}".rstrip(":")}
    elif settings:
        encoder.options = {"x264-params": f"threads=1:{settings}"}
    packets = []
    for number in range(frames):
        frame = av.VideoFrame.from_ndarray(scene(number, *size, fade))
        frame.pts = number
        packets += encoder.encode(frame)
    return b"".join(map(bytes, packets + encoder.encode(None)))


def ffmpeg_frames(data, container="hevc"):
    with av.open(io.BytesIO(data), format=container) as file:
        return list(file.decode(video=0))


def ffmpeg_samples(data, container="hevc"):
    """In the layout that `bitloupe decode` writes."""
    return b"".join(
        np.frombuffer(plane, np.uint8)
        .reshape(plane.height, -1)[:, : plane.width * (1 + (frame.format.components[0].bits > 8))]
        .tobytes()
        for frame in ffmpeg_frames(data, container)
        for plane in frame.planes
    )


def split_units(data):
    """Each NAL unit with its three-byte start code."""
    return [b"\0\0\1" + unit.rstrip(b"\0") for unit in re.split(b"\0\0\1", data)[1:]]


def unit_type(unit):
    return unit[3] >> 1


def slice_places(units):
    return [place for place, unit in enumerate(units) if unit_type(unit) < 32]
