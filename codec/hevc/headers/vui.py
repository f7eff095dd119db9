"""Video usability information (clause E.2.1)."""

from dataclasses import dataclass, field
from fractions import Fraction

from codec.hevc.headers.hrd import read_hrd_parameters
from codec.picture import Colour
from codec.syntax import SyntaxReader

EXTENDED_SAR = 255
# fmt: off
ASPECT_RATIOS = dict(enumerate([
    (1, 1), (12, 11), (10, 11), (16, 11), (40, 33), (24, 11), (20, 11), (32, 11),
    (80, 33), (18, 11), (15, 11), (64, 33), (160, 99), (4, 3), (3, 2), (2, 1),
], start=1))
# fmt: on


@dataclass(frozen=True, slots=True)
class Vui:
    colour: Colour = field(default_factory=Colour)
    sample_aspect_ratio: Fraction | None = None
    frame_rate: Fraction | None = None
    field_seq_flag: int = 0


def read_vui_parameters(r: SyntaxReader, max_sub_layers_minus1: int) -> Vui:
    aspect_ratio = _read_aspect_ratio(r) if r.flag("aspect_ratio_info_present_flag") else None
    if r.flag("overscan_info_present_flag"):
        r.flag("overscan_appropriate_flag")
    colour = _read_signal_type(r) if r.flag("video_signal_type_present_flag") else Colour()
    if r.flag("chroma_loc_info_present_flag"):
        r.ue("chroma_sample_loc_type_top_field")
        r.ue("chroma_sample_loc_type_bottom_field")
    r.flag("neutral_chroma_indication_flag")
    field_seq_flag = r.flag("field_seq_flag")
    r.flag("frame_field_info_present_flag")
    if r.flag("default_display_window_flag"):
        for side in ("left", "right", "top", "bottom"):
            r.ue(f"def_disp_win_{side}_offset")
    frame_rate = None
    if r.flag("vui_timing_info_present_flag"):
        frame_rate = read_timing_info(r, "vui_")
        if r.flag("vui_hrd_parameters_present_flag"):
            read_hrd_parameters(r, max_sub_layers_minus1)
    if r.flag("bitstream_restriction_flag"):
        r.flag("tiles_fixed_structure_flag")
        r.flag("motion_vectors_over_pic_boundaries_flag")
        r.flag("restricted_ref_pic_lists_flag")
        r.ue("min_spatial_segmentation_idc")
        r.ue("max_bytes_per_pic_denom")
        r.ue("max_bits_per_min_cu_denom")
        r.ue("log2_max_mv_length_horizontal")
        r.ue("log2_max_mv_length_vertical")
    return Vui(colour, aspect_ratio, frame_rate, field_seq_flag)


def read_timing_info(r: SyntaxReader, prefix: str) -> Fraction | None:
    """The elements that VPS and VUI share. Gives clock ticks a second."""
    num_units_in_tick = r.u(32, prefix + "num_units_in_tick")
    time_scale = r.u(32, prefix + "time_scale")
    if r.flag(prefix + "poc_proportional_to_timing_flag"):
        r.ue(prefix + "num_ticks_poc_diff_one_minus1")
    return _ratio(time_scale, num_units_in_tick)


def _ratio(numerator: int, denominator: int) -> Fraction | None:
    return Fraction(numerator, denominator) if numerator and denominator else None


def _read_aspect_ratio(r: SyntaxReader) -> Fraction | None:
    aspect_ratio_idc = r.u(8, "aspect_ratio_idc")
    if aspect_ratio_idc == EXTENDED_SAR:
        return _ratio(r.u(16, "sar_width"), r.u(16, "sar_height"))
    return _ratio(*ASPECT_RATIOS.get(aspect_ratio_idc, (0, 0)))


def _read_signal_type(r: SyntaxReader) -> Colour:
    r.u(3, "video_format")
    full_range = bool(r.flag("video_full_range_flag"))
    if not r.flag("colour_description_present_flag"):
        return Colour(full_range=full_range)
    primaries = r.u(8, "colour_primaries")
    transfer = r.u(8, "transfer_characteristics")
    return Colour(primaries, transfer, r.u(8, "matrix_coeffs"), full_range)
