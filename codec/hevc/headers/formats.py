"""The size, chroma format and depths of pictures, from an SPS or from a VPS's rep_format()."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from codec.errors import StreamError, out_of_range, require_range
from codec.picture import CHROMA_SHIFTS, PictureFormat
from codec.syntax import SyntaxReader

# Level 6.2's MaxLumaPs, and the longest side that it allows.
MAX_LUMA_SAMPLES = 35_651_584
MAX_SIDE = 16_888


class CodedFormat(NamedTuple):
    picture: PictureFormat
    separate_colour_plane_flag: int
    BitDepthC: int  # signalled even without chroma


def describe_format(picture: PictureFormat) -> str:
    width, height = picture.cropped_size
    return f"{width}×{height}, {picture.chroma_format}, {picture.bit_depths[0]} bits"


def read_sps_format(r: SyntaxReader) -> CodedFormat:
    chroma = r.ue("chroma_format_idc", 3)
    separate = r.flag("separate_colour_plane_flag", when=chroma == 3)
    r.derive("ChromaArrayType", 0 if separate else chroma)
    width = _side(r.ue, "pic_width_in_luma_samples")
    height = _side(r.ue, "pic_height_in_luma_samples")
    crop = _read_window(r, "", width, height, chroma)
    luma_depth = r.ue("bit_depth_luma_minus8", 8) + 8
    chroma_depth = r.ue("bit_depth_chroma_minus8", 8) + 8
    depths = (luma_depth, *[chroma_depth] * (2 if chroma else 0))
    picture = PictureFormat(width, height, chroma, depths, crop)
    r.summarise(describe_format(picture))
    return CodedFormat(picture, separate, chroma_depth)


def read_rep_format(r: SyntaxReader, previous: CodedFormat | None) -> CodedFormat:
    """Clause F.7.3.2.1.2."""
    width = _side(partial(r.u, 16), "pic_width_vps_in_luma_samples")
    height = _side(partial(r.u, 16), "pic_height_vps_in_luma_samples")
    present = r.u(1, "chroma_and_bit_depth_vps_present_flag", high=1, low=int(not previous))
    if previous and not present:
        chroma = r.infer("chroma_format_vps_idc", previous.picture.chroma_format_idc)
        separate = previous.separate_colour_plane_flag
        luma_depth = r.infer("bit_depth_vps_luma_minus8", previous.picture.bit_depths[0] - 8) + 8
        chroma_depth = r.infer("bit_depth_vps_chroma_minus8", previous.BitDepthC - 8) + 8
    else:
        chroma = r.u(2, "chroma_format_vps_idc")
        separate = r.flag("separate_colour_plane_vps_flag", when=chroma == 3)
        luma_depth = r.u(4, "bit_depth_vps_luma_minus8", high=8) + 8
        chroma_depth = r.u(4, "bit_depth_vps_chroma_minus8", high=8) + 8
    depths = (luma_depth, *[chroma_depth] * (2 if chroma else 0))
    crop = _read_window(r, "_vps", width, height, chroma)
    picture = PictureFormat(width, height, chroma, depths, crop)
    r.summarise(describe_format(picture))
    return CodedFormat(picture, separate, chroma_depth)


def _side(read: Callable[[str], int], name: str) -> int:
    return _within_limit(name, read(name), 8, MAX_SIDE)


def _within_limit(name: str, value: int, low: int, high: int) -> int:
    if value > high:
        error = out_of_range(name, value, low, high)
        raise StreamError(f"{error}: Bitloupe's limit is that of level 6.2", name)
    return require_range(name, value, low, high)


def _read_window(
    r: SyntaxReader, infix: str, width: int, height: int, chroma_format_idc: int
) -> tuple[int, int, int, int]:
    _within_limit("PicSizeInSamplesY", width * height, 64, MAX_LUMA_SAMPLES)
    present = r.flag(f"conformance_window{infix}_flag")

    def offset(side: str, room: int, shift: int) -> int:
        samples = r.ue(f"conf_win{infix}_{side}_offset", (room - 1) >> shift, when=present) << shift
        r.explain(f"{samples} luma samples are cropped")
        return samples

    shift_x, shift_y = CHROMA_SHIFTS[chroma_format_idc]
    left = offset("left", width, shift_x)
    right = offset("right", width - left, shift_x)
    top = offset("top", height, shift_y)
    return left, right, top, offset("bottom", height - top, shift_y)
