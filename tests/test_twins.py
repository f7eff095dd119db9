"""The vector twins against the Python kernels, on tables and references made random."""

from dataclasses import replace

import numpy as np
import pytest

from analyzer.colour import PQ, to_rgb
from codec.vector.switch import use_twins
from tests.peer import encode

FORMATS = ["yuv420p", "yuv420p10le", "yuv420p12le", "yuv422p", "yuv422p10le", "yuv444p"]
SETTINGS = "rect=1:amp=1:tu-inter-depth=3:tu-intra-depth=3:qp=27:weightp=1:weightb=1"


@pytest.fixture(autouse=True)
def twins_are_restored():
    if not use_twins(True):
        pytest.skip("this processor does not run the twins")
    yield
    use_twins(True)


def scrambled(parsed, rng, wild):
    """`wild` values overflow all they can; the others stay smooth enough to be deblocked."""
    names = ("ctus", "cus", "intra", "inter", "coefficients")
    ctus, cus, intra, inter, coefficients = (getattr(parsed.tables, n).copy() for n in names)

    def fill(column, low, high):
        column[...] = rng.integers(low, high, column.shape)

    fill(cus["qp"], 15, 52)
    fill(intra["luma_mode"], 0, 35)
    fill(intra["chroma_mode"], 0, 35)
    fill(inter["motion"]["mv"], *((-900, 900) if wild else (-9, 9)))
    fill(ctus["sao_type"], 0, 3)
    fill(ctus["sao_class"], 0, 32)
    ctus["sao_class"][ctus["sao_type"] == 2] %= 4
    fill(ctus["sao_offsets"], -31, 32)
    if wild:
        fill(coefficients["level"], -32768, 32768)
        coefficients["level"] >>= rng.integers(0, 15, len(coefficients))
    tables = dict(zip(names, (ctus, cus, intra, inter, coefficients), strict=True))
    return replace(parsed, tables=replace(parsed.tables, **tables))


def noise(planes, depth, rng):
    """With many extremes, which give the filters their largest overshoot."""
    peak = (1 << depth) - 1
    return tuple(
        rng.integers(-peak, 2 * peak, plane.shape).clip(0, peak).astype(plane.dtype)
        for plane in planes
    )


@pytest.mark.parametrize("wild", [False, True])
@pytest.mark.parametrize("fade", [0.0, 0.08], ids=["plain", "weighted"])
@pytest.mark.parametrize("pix_fmt", FORMATS)
def test_both_paths_give_the_same_samples(pix_fmt, fade, wild, opened):
    settings = SETTINGS if fade else SETTINGS.replace("weightp=1:weightb=1", "weightp=0")
    file = opened(encode(settings, frames=5, pix_fmt=pix_fmt, fade=fade))
    rng = np.random.default_rng(7)
    for picture in file.index.all():
        earlier = {n: file.decode(n).samples.planes for n in picture.needs_samples_of}
        depth = picture.sequence.format.bit_depths[0]
        for _ in range(4):
            if wild:
                earlier = {n: noise(planes, depth, rng) for n, planes in earlier.items()}
            parsed = scrambled(file.decode(picture.number).parsed, rng, wild)
            use_twins(False)
            portable = file.standard.reconstruct(parsed, earlier)
            use_twins(True)
            for twin, plain in zip(
                file.standard.reconstruct(parsed, earlier), portable, strict=True
            ):
                np.testing.assert_array_equal(twin, plain)


@pytest.mark.parametrize("transfer", [2, PQ])
@pytest.mark.parametrize("pix_fmt", FORMATS)
def test_both_paths_give_the_same_pixels(pix_fmt, transfer, opened):
    decoded = opened(encode("qp=45", frames=1, pix_fmt=pix_fmt)).decode(0)
    sequence = decoded.parsed.coded.sequence
    sequence = replace(sequence, colour=replace(sequence.colour, transfer=transfer))
    planes = noise(decoded.samples.planes, sequence.format.bit_depths[0], np.random.default_rng(7))
    columns = 38  # Some are left over for the Python kernel.
    planes = tuple(plane[:, : columns * plane.shape[1] // planes[0].shape[1]] for plane in planes)
    twin = to_rgb(planes, sequence)
    use_twins(False)
    np.testing.assert_array_equal(twin, to_rgb(planes, sequence))
