"""The start of the video usability information, which both standards have alike."""

from fractions import Fraction

from codec.code_points import ASPECT_RATIOS, EXTENDED_SAR
from codec.picture import Colour
from codec.syntax import SyntaxReader


def ratio(numerator: int, denominator: int) -> Fraction | None:
    return Fraction(numerator, denominator) if numerator and denominator else None


def read_appearance(r: SyntaxReader, matrix_name: str) -> tuple[Fraction | None, Colour]:
    """Up to the chroma location. Gives the sample aspect ratio and the colours."""
    aspect_ratio = _read_aspect_ratio(r)
    if r.flag("overscan_info_present_flag"):
        r.flag("overscan_appropriate_flag")
    colour = _read_signal_type(r, matrix_name)
    located = r.flag("chroma_loc_info_present_flag")
    r.ue("chroma_sample_loc_type_top_field", when=located)
    r.ue("chroma_sample_loc_type_bottom_field", when=located)
    return aspect_ratio, colour


def _read_aspect_ratio(r: SyntaxReader) -> Fraction | None:
    aspect_ratio_idc = r.u(8, "aspect_ratio_idc", when=r.flag("aspect_ratio_info_present_flag"))
    if aspect_ratio_idc == EXTENDED_SAR:
        return ratio(r.u(16, "sar_width"), r.u(16, "sar_height"))
    return ratio(*ASPECT_RATIOS.get(aspect_ratio_idc, (0, 0)))


def _read_signal_type(r: SyntaxReader, matrix_name: str) -> Colour:
    present = r.flag("video_signal_type_present_flag")
    r.u(3, "video_format", when=present, otherwise=5)
    full_range = bool(r.flag("video_full_range_flag", when=present))
    described = present and r.flag("colour_description_present_flag")
    primaries, transfer, matrix = (
        r.u(8, name, when=described, otherwise=2)
        for name in ("colour_primaries", "transfer_characteristics", matrix_name)
    )
    return Colour(primaries, transfer, matrix, full_range)
