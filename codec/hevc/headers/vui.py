"""Video usability information (clause E.2.1)."""

from dataclasses import dataclass, field
from fractions import Fraction

from codec.hevc.headers.hrd import Hrd, read_hrd_parameters
from codec.picture import Colour
from codec.syntax import SyntaxReader, structure
from codec.vui import ratio, read_appearance


@dataclass(frozen=True, slots=True)
class Vui:
    colour: Colour = field(default_factory=Colour)
    sample_aspect_ratio: Fraction | None = None
    frame_rate: Fraction | None = None
    field_seq_flag: int = 0
    frame_field_info_present_flag: int = 0
    hrd: Hrd | None = None


@structure("vui_parameters")
def read_vui_parameters(r: SyntaxReader, max_sub_layers_minus1: int) -> Vui:
    aspect_ratio, colour = read_appearance(r, "matrix_coeffs")
    r.flag("neutral_chroma_indication_flag")
    field_seq_flag = r.flag("field_seq_flag")
    frame_field_info = r.flag("frame_field_info_present_flag")
    if r.flag("default_display_window_flag"):
        for side in ("left", "right", "top", "bottom"):
            r.ue(f"def_disp_win_{side}_offset")
    frame_rate = hrd = None
    if r.flag("vui_timing_info_present_flag"):
        frame_rate = read_timing_info(r, "vui_")
        if r.flag("vui_hrd_parameters_present_flag"):
            hrd = read_hrd_parameters(r, max_sub_layers_minus1)
    restricted = r.flag("bitstream_restriction_flag")
    r.flag("tiles_fixed_structure_flag", when=restricted)
    r.flag("motion_vectors_over_pic_boundaries_flag", when=restricted, otherwise=1)
    if restricted:
        r.flag("restricted_ref_pic_lists_flag")
    r.ue("min_spatial_segmentation_idc", when=restricted)
    r.ue("max_bytes_per_pic_denom", when=restricted, otherwise=2)
    r.ue("max_bits_per_min_cu_denom", when=restricted, otherwise=1)
    r.ue("log2_max_mv_length_horizontal", when=restricted, otherwise=15)
    r.ue("log2_max_mv_length_vertical", when=restricted, otherwise=15)
    return Vui(colour, aspect_ratio, frame_rate, field_seq_flag, frame_field_info, hrd)


def read_timing_info(r: SyntaxReader, prefix: str) -> Fraction | None:
    """The elements that VPS and VUI share. Gives clock ticks a second."""
    num_units_in_tick = r.u(32, prefix + "num_units_in_tick")
    rate = ratio(r.u(32, prefix + "time_scale"), num_units_in_tick)
    if rate:
        r.explain(f"{float(rate):.5g} clock ticks a second")
    if r.flag(prefix + "poc_proportional_to_timing_flag"):
        r.ue(prefix + "num_ticks_poc_diff_one_minus1")
    return rate
