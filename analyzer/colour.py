"""Turns decoded planes into 8-bit RGB for display."""

import sys
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.samples import COMPONENT_NAMES
from codec.picture import PictureFormat, Planes, SequenceInfo
from codec.rgb import TONE_MAP_STEPS, to_pixels

Matrix = NDArray[np.float64]

BT601, BT709, BT2020 = (0.299, 0.114), (0.2126, 0.0722), (0.2627, 0.0593)
# Kr and Kb, by matrix_coeffs. Constant luminance (10) is shown as if it were not.
LUMA_WEIGHTS = {
    1: BT709,
    4: (0.30, 0.11),
    5: BT601,
    6: BT601,
    7: (0.212, 0.087),
    9: BT2020,
    10: BT2020,
}
GBR, YCGCO, ICTCP = 0, 8, 14  # matrix_coeffs
MATRIX_CHOICES = {"BT.601": 6, "BT.709": 1, "BT.2020": 9, "GBR": GBR}
PQ, HLG = 16, 18  # transfer_characteristics
BT709_PRIMARIES = 1

# These three are from ITU-R BT.2087 and BT.2100.
BT2020_TO_BT709 = np.array(
    [(1.6605, -0.5876, -0.0728), (-0.1246, 1.1329, -0.0083), (-0.0182, -0.1006, 1.1187)]
)
BT2020_TO_LMS = np.array([(1688, 2146, 262), (683, 2951, 462), (99, 309, 3688)]) / 4096
LMS_TO_ICTCP = {
    PQ: np.array([(2048, 2048, 0), (6610, -13613, 7003), (17933, -17390, -543)]) / 4096,
    HLG: np.array([(2048, 2048, 0), (3625, -7465, 3840), (9500, -9212, -288)]) / 4096,
}
REFERENCE_WHITE = 203  # cd/m²
KNEE = 0.5  # of the reference white; light above it is compressed
DISPLAY_GAMMA = 2.2
RESIDUAL_GAIN = 4


def component_names(sequence: SequenceInfo) -> tuple[str, ...]:
    names = ("G", "B", "R") if _is_gbr(sequence) else COMPONENT_NAMES
    return names[: len(sequence.format.bit_depths)]


def with_matrix(sequence: SequenceInfo, matrix: int | None) -> SequenceInfo:
    """As if it signalled that matrix. RGB without a VUI is of full range in practice."""
    if matrix is None:
        return sequence
    full_range = sequence.colour.full_range or (matrix == GBR and sequence.colour.matrix == 2)
    return replace(sequence, colour=replace(sequence.colour, matrix=matrix, full_range=full_range))


def to_rgb(planes: Planes, sequence: SequenceInfo, grey: bool = False) -> NDArray[np.uint8]:
    """Chroma samples are repeated, not interpolated, so each pixel shows real sample values."""
    matrix = _unmixing(sequence) @ _normalising(sequence)
    if planes[0].itemsize > 2:
        planes = tuple(plane.astype(np.uint16) for plane in planes)
    if grey or len(planes) == 1:
        planes, matrix = planes[:1], np.tile(_normalising(sequence)[0], (3, 1))
    colour, tone_map = sequence.colour, None
    if colour.transfer in (PQ, HLG):
        tone_map = _tone_map(colour.transfer, colour.primaries, colour.matrix == ICTCP)
    return _channels(to_pixels(planes, _format_of(planes, sequence.format), matrix, tone_map))


def plane_to_rgb(planes: Planes, component: int, sequence: SequenceInfo) -> NDArray[np.uint8]:
    """One plane at the size of the luma plane, from black for 0 to white for its largest value."""
    matrix = np.zeros((3, 4))
    matrix[:, component] = 1 / ((1 << sequence.format.bit_depths[component]) - 1)
    return _channels(to_pixels(planes, _format_of(planes, sequence.format), matrix))


def residual_to_rgb(
    planes: Planes, component: int | None, sequence: SequenceInfo
) -> NDArray[np.uint8]:
    """Signed values, amplified around mid-grey."""
    shown = tuple(
        (plane * np.float32(RESIDUAL_GAIN * 256 / (1 << depth)) + 128).clip(0, 255).astype(np.uint8)
        for plane, depth in zip(planes, sequence.format.bit_depths, strict=True)
    )
    plain = replace(
        sequence,
        format=replace(sequence.format, bit_depths=(8,) * len(planes)),
        colour=replace(sequence.colour, transfer=2, full_range=True),
    )
    return to_rgb(shown, plain) if component is None else plane_to_rgb(shown, component, plain)


def thumbnail(planes: Planes, sequence: SequenceInfo, least_height: int) -> NDArray[np.uint8]:
    """The conformance window, from as few of its samples as give that height."""
    cropped = sequence.format.cropped(planes)
    step = max(len(cropped[0]) // least_height, 1)
    return to_rgb(tuple(plane[::step, ::step] for plane in cropped), sequence)


def packed_pixels(rgb: NDArray[np.uint8]) -> NDArray[np.uint32] | None:
    """The 0xffRRGGBB pixels that a result of this module is a view of, which saves a copy."""
    base = rgb.base
    is_whole = isinstance(base, np.ndarray) and base.shape == rgb.shape[:2]
    return base if base is not None and is_whole and base.dtype == np.uint32 else None


def _channels(pixels: NDArray[np.uint32]) -> NDArray[np.uint8]:
    channels = pixels.view(np.uint8).reshape(*pixels.shape, 4)
    return channels[..., 2::-1] if sys.byteorder == "little" else channels[..., 1:]


def _format_of(planes: Planes, picture_format: PictureFormat) -> PictureFormat:
    height, width = planes[0].shape
    depths = picture_format.bit_depths[: len(planes)]
    return replace(picture_format, width=width, height=height, bit_depths=depths)


def _is_gbr(sequence: SequenceInfo) -> bool:
    # Subsampled streams that claim it have merely left the field at zero.
    return sequence.colour.matrix == GBR and sequence.format.chroma_format == "4:4:4"


def _normalising(sequence: SequenceInfo) -> Matrix:
    """From samples, and a constant 1, to luma from 0 to 1 and chroma from -0.5 to 0.5."""
    matrix, full_range = np.zeros((3, 4)), sequence.colour.full_range
    for component, depth in enumerate(sequence.format.bit_depths):
        step, is_chroma = 1 << (depth - 8), component and not _is_gbr(sequence)
        zero = 128 * step if is_chroma else 0 if full_range else 16 * step
        extent = (1 << depth) - 1 if full_range else (224 if is_chroma else 219) * step
        matrix[component, [component, 3]] = 1 / extent, -zero / extent
    return matrix


def _unmixing(sequence: SequenceInfo) -> Matrix:
    colour = sequence.colour
    if _is_gbr(sequence):
        return np.array([(0.0, 0, 1), (1, 0, 0), (0, 1, 0)])
    if colour.matrix == YCGCO:
        return np.array([(1.0, -1, 1), (1, 1, 0), (1, -1, -1)])
    if colour.matrix == ICTCP and colour.transfer in LMS_TO_ICTCP:
        return np.linalg.inv(LMS_TO_ICTCP[colour.transfer]).astype(np.float64)
    # Players take an unspecified matrix to be BT.709 for high definition, and BT.601 below.
    kr, kb = LUMA_WEIGHTS.get(colour.matrix, BT709 if sequence.format.height > 576 else BT601)
    red, blue, kg = 2 - 2 * kr, 2 - 2 * kb, 1 - kr - kb
    return np.array([(1, 0, red), (1, -kb * blue / kg, -kr * red / kg), (1, blue, 0)])


@cache
def _tone_map(transfer: int, primaries: int, is_lms: bool) -> tuple[NDArray[Any], ...]:
    signal, light = (np.linspace(0, 1, steps) for steps in TONE_MAP_STEPS)
    relative = (_pq_light(signal) if transfer == PQ else _hlg_light(signal)) / REFERENCE_WHITE
    excess = np.maximum(relative - KNEE, 0)
    compressed = np.minimum(relative, KNEE) + (1 - KNEE) * excess / (excess + 1 - KNEE)
    gamut = np.eye(3) if primaries == BT709_PRIMARIES else BT2020_TO_BT709
    if is_lms:
        gamut = BT2020_TO_BT709 @ np.linalg.inv(BT2020_TO_LMS)
    to_display = (255 * light ** (1 / DISPLAY_GAMMA)).round().astype(np.uint8)
    return compressed.astype(np.float32), gamut, to_display


def _pq_light(signal: NDArray[Any]) -> NDArray[Any]:
    power = signal ** (32 / 2523)
    ratio: NDArray[Any] = np.maximum(power - 107 / 128, 0) / (2413 / 128 - 2392 / 128 * power)
    return np.asarray(10_000 * ratio ** (8192 / 1305))


def _hlg_light(signal: NDArray[Any]) -> NDArray[Any]:
    """On a display of 1000 cd/m², with its gamma applied to each colour by itself."""
    upper = (np.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.asarray(1000 * np.where(signal <= 0.5, signal**2 / 3, upper) ** 1.2)
