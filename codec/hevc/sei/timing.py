"""Buffering, timing and random access."""

from codec.hevc.headers.nal import NalType
from codec.hevc.sei.context import Context
from codec.sei.clock import read_clock_time
from codec.syntax import SyntaxReader

# fmt: off
PICTURE_STRUCTURES = dict(enumerate([
    "frame", "top field", "bottom field", "top, bottom", "bottom, top", "top, bottom, top",
    "bottom, top, bottom", "frame shown twice", "frame shown three times",
    "top field, paired with the previous", "bottom field, paired with the previous",
    "top field, paired with the next", "bottom field, paired with the next",
]))
# fmt: on


def buffering_period(r: SyntaxReader, context: Context) -> None:
    hrd = context.hrd
    r.ue("bp_seq_parameter_set_id", 15)
    irap = r.flag("irap_cpb_params_present_flag", when=not hrd.sub_pic_hrd_params_present_flag)
    r.u(hrd.removal_delay_length, "cpb_delay_offset", when=irap)
    r.u(hrd.output_delay_length, "dpb_delay_offset", when=irap)
    r.flag("concatenation_flag")
    r.u(hrd.removal_delay_length, "au_cpb_removal_delay_delta_minus1")
    for kind in hrd.kinds:
        for i in range(hrd.cpb_count):
            for alt in ("", "alt_") if hrd.sub_pic_hrd_params_present_flag or irap else ("",):
                r.u(hrd.initial_delay_length, f"{kind}_initial_{alt}cpb_removal_delay", at=(i,))
                r.u(hrd.initial_delay_length, f"{kind}_initial_{alt}cpb_removal_offset", at=(i,))
    r.flag("use_alt_cpb_params_flag", when=r.more_rbsp_data())


def pic_timing(r: SyntaxReader, context: Context) -> None:
    hrd = context.hrd
    if context.sps.vui.frame_field_info_present_flag:
        frame_field_info(r, "")
    if not hrd.kinds:
        return
    r.u(hrd.removal_delay_length, "au_cpb_removal_delay_minus1")
    r.u(hrd.output_delay_length, "pic_dpb_output_delay")
    if hrd.sub_pic_hrd_params_present_flag:
        r.u(hrd.du_output_delay_length, "pic_dpb_output_du_delay")
    if hrd.sub_pic_cpb_params_in_pic_timing_sei_flag:
        last = r.ue("num_decoding_units_minus1")
        if common := r.flag("du_common_cpb_removal_delay_flag"):
            r.u(hrd.du_increment_length, "du_common_cpb_removal_delay_increment_minus1")
        for i in range(last + 1):
            r.ue("num_nalus_in_du_minus1", at=(i,))
            if not common and i < last:
                r.u(hrd.du_increment_length, "du_cpb_removal_delay_increment_minus1", at=(i,))


def frame_field_info(r: SyntaxReader, prefix: str = "ffinfo_") -> None:
    r.summarise(PICTURE_STRUCTURES.get(r.u(4, prefix + "pic_struct"), ""))
    r.u(2, prefix + "source_scan_type")
    r.flag(prefix + "duplicate_flag")


def decoding_unit_info(r: SyntaxReader, context: Context) -> None:
    r.ue("decoding_unit_idx")
    if not context.hrd.sub_pic_cpb_params_in_pic_timing_sei_flag:
        r.u(context.hrd.du_increment_length, "du_spt_cpb_removal_delay_increment")
    if r.flag("dpb_output_du_delay_present_flag"):
        r.u(context.hrd.du_output_delay_length, "pic_spt_dpb_output_du_delay")


def bsp_initial_arrival_time(r: SyntaxReader, context: Context) -> None:
    for kind in context.hrd.kinds:
        for i in range(context.schedule_count):
            r.u(context.hrd.initial_delay_length, kind + "_initial_arrival_delay", at=(i,))


def recovery_point(r: SyntaxReader) -> None:
    r.summarise(f"pictures are right from a POC distance of {r.se('recovery_poc_cnt')}")
    r.flag("exact_match_flag")
    r.flag("broken_link_flag")


def structure_of_pictures_info(r: SyntaxReader) -> None:
    r.ue("sop_seq_parameter_set_id", 15)
    for i in range(r.ue("num_entries_in_sop_minus1", 1023) + 1):
        nal_unit_type = r.u(6, "sop_vcl_nut", at=(i,))
        r.u(3, "sop_temporal_id", at=(i,))
        if nal_unit_type not in (NalType.IDR_W_RADL, NalType.IDR_N_LP):
            r.ue("sop_short_term_rps_idx", at=(i,))
        if i:
            r.se("sop_poc_delta", at=(i,))


def time_code(r: SyntaxReader) -> None:
    stamps = [
        _clock_timestamp(r, (i,))
        for i in range(r.u(2, "num_clock_ts"))
        if r.flag("clock_timestamp_flag", (i,))
    ]
    r.summarise(", ".join(stamps))


def _clock_timestamp(r: SyntaxReader, at: tuple[int]) -> str:
    r.flag("units_field_based_flag", at)
    time = read_clock_time(r, 9, at)
    if bits := r.u(5, "time_offset_length", at=at):
        r.i(bits, "time_offset_value", at)
    return time
