"""The picture's colours."""

from dataclasses import replace

import numpy as np
import pytest

from analyzer.colour import to_rgb
from analyzer.ui.resources import SAMPLE
from codec.picture import Colour, PictureFormat
from tests.peer import encode


@pytest.mark.parametrize(
    ("settings", "pix_fmt", "red", "green"),
    [
        ("colormatrix=bt709", "yuv420p", (63, 102, 240), (173, 42, 26)),
        ("colormatrix=smpte170m:range=full", "yuv420p", (76, 85, 255), (150, 44, 21)),
        ("colormatrix=bt2020nc", "yuv420p10le", (294, 387, 960), (658, 189, 100)),
    ],
)
def test_colour_bar_values_follow_the_vui(opened, settings, pix_fmt, red, green):
    sequence = opened(encode(settings, frames=1, pix_fmt=pix_fmt)).index.known[0].sequence
    luma, cb, cr = (np.array([values]) for values in zip(red, green, strict=True))
    rgb = to_rgb((luma.repeat(2, 0).repeat(2, 1), cb, cr), sequence)
    assert np.abs(rgb - np.array([(255, 0, 0)] * 2 + [(0, 255, 0)] * 2)).max() <= 1


@pytest.mark.parametrize(
    ("colour", "depth", "samples", "expected"),
    [
        (Colour(matrix=0, full_range=True), 16, (0, 32896, 65535), (255, 0, 128)),
        (Colour(matrix=8, full_range=True), 8, (100, 148, 118), (70, 120, 90)),
        # Reference white, 203 cd/m², is three quarters of the display's light in PQ and HLG.
        (Colour(9, 16, 9), 10, (573, 512, 512), (224, 224, 224)),
        (Colour(9, 18, 9), 10, (721, 512, 512), (224, 224, 224)),
        (Colour(9, 16, 14), 10, (573, 512, 512), (224, 224, 224)),
        (Colour(9, 16, 9), 10, (64, 512, 512), (0, 0, 0)),
        (Colour(), 12, (3760,), (255, 255, 255)),
    ],
)
def test_other_colour_spaces(opened, colour, depth, samples, expected):
    picture_format = PictureFormat(2, 2, 3 * (len(samples) > 1), (depth,) * len(samples), (0,) * 4)
    sequence = replace(
        opened(SAMPLE.read_bytes()).index.known[0].sequence, format=picture_format, colour=colour
    )
    planes = tuple(np.full((2, 2), value, picture_format.sample_type) for value in samples)
    assert np.abs(to_rgb(planes, sequence) - np.array(expected)).max() <= 1
