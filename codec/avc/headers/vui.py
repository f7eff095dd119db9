"""Video usability information and HRD parameters (clause E.1)."""

from dataclasses import dataclass, field
from fractions import Fraction

from codec.picture import Colour
from codec.syntax import SyntaxReader, structure
from codec.vui import ratio, read_appearance


@dataclass(frozen=True, slots=True)
class Hrd:
    """Lengths are in bits."""

    schedules: tuple[tuple[int, int, int], ...]  # BitRate, CpbSize and cbr_flag
    initial_delay_length: int
    removal_delay_length: int
    output_delay_length: int
    time_offset_length: int


@dataclass(frozen=True, slots=True)
class Vui:
    colour: Colour = field(default_factory=Colour)
    sample_aspect_ratio: Fraction | None = None
    tick_rate: Fraction | None = None  # a frame takes two ticks
    hrds: tuple[tuple[str, Hrd], ...] = ()  # "nal", "vcl"
    low_delay_hrd_flag: int = 0
    pic_struct_present_flag: int = 0


@structure("vui_parameters")
def read_vui_parameters(r: SyntaxReader) -> Vui:
    aspect_ratio, colour = read_appearance(r, "matrix_coefficients")
    tick_rate = None
    if r.flag("timing_info_present_flag"):
        num_units_in_tick = r.u(32, "num_units_in_tick")
        if tick_rate := ratio(r.u(32, "time_scale"), num_units_in_tick):
            r.explain(f"{float(tick_rate):.5g} clock ticks a second, two to a frame")
        r.flag("fixed_frame_rate_flag")
    hrds = tuple(
        (kind, _read_hrd_parameters(r, kind))
        for kind in ("nal", "vcl")
        if r.flag(kind + "_hrd_parameters_present_flag")
    )
    low_delay = r.flag("low_delay_hrd_flag") if hrds else 0
    pic_struct_present = r.flag("pic_struct_present_flag")
    restricted = r.flag("bitstream_restriction_flag")
    r.flag("motion_vectors_over_pic_boundaries_flag", when=restricted, otherwise=1)
    r.ue("max_bytes_per_pic_denom", when=restricted, otherwise=2)
    r.ue("max_bits_per_mb_denom", when=restricted, otherwise=1)
    r.ue("log2_max_mv_length_horizontal", when=restricted, otherwise=15)
    r.ue("log2_max_mv_length_vertical", when=restricted, otherwise=15)
    if restricted:
        r.ue("max_num_reorder_frames")
        r.ue("max_dec_frame_buffering")
    return Vui(colour, aspect_ratio, tick_rate, hrds, low_delay, pic_struct_present)


def _read_hrd_parameters(r: SyntaxReader, kind: str) -> Hrd:
    with r.structure("hrd_parameters"):
        r.summarise(f"of the {kind.upper()} conformance point")
        count = r.ue("cpb_cnt_minus1", 31) + 1
        bit_rate_scale, cpb_size_scale = r.u(4, "bit_rate_scale"), r.u(4, "cpb_size_scale")
        schedules = []
        for i in range(count):
            rate = r.ue("bit_rate_value_minus1", at=(i,)) + 1 << 6 + bit_rate_scale
            r.derive("BitRate", rate, "bit/s", (i,))
            size = r.ue("cpb_size_value_minus1", at=(i,)) + 1 << 4 + cpb_size_scale
            r.derive("CpbSize", size, "bits", (i,))
            schedules.append((rate, size, r.flag("cbr_flag", (i,))))
        return Hrd(
            tuple(schedules),
            r.u(5, "initial_cpb_removal_delay_length_minus1") + 1,
            r.u(5, "cpb_removal_delay_length_minus1") + 1,
            r.u(5, "dpb_output_delay_length_minus1") + 1,
            r.u(5, "time_offset_length"),
        )
