"""Hypothetical reference decoder parameters (clauses E.2.2 and E.2.3)."""

from dataclasses import dataclass

from codec.syntax import SyntaxReader


@dataclass(frozen=True, slots=True)
class HrdCommon:
    nal_hrd_parameters_present_flag: int = 0
    vcl_hrd_parameters_present_flag: int = 0
    sub_pic_hrd_params_present_flag: int = 0


def read_hrd_parameters(
    r: SyntaxReader, max_sub_layers_minus1: int, inherited: HrdCommon | None = None
) -> HrdCommon:
    """`inherited` stands for commonInfPresentFlag 0."""
    common = inherited or _read_common(r)
    for i in range(max_sub_layers_minus1 + 1):
        low_delay = 0
        if r.flag("fixed_pic_rate_general_flag", (i,)) or r.flag(
            "fixed_pic_rate_within_cvs_flag", (i,)
        ):
            r.ue("elemental_duration_in_tc_minus1", at=(i,))
        else:
            low_delay = r.flag("low_delay_hrd_flag", (i,))
        cpb_count = 1 if low_delay else r.ue("cpb_cnt_minus1", 31, at=(i,)) + 1
        for _ in range(
            common.nal_hrd_parameters_present_flag + common.vcl_hrd_parameters_present_flag
        ):
            _read_sub_layer_hrd_parameters(r, cpb_count, common)
    return common


def _read_common(r: SyntaxReader) -> HrdCommon:
    nal = r.flag("nal_hrd_parameters_present_flag")
    vcl = r.flag("vcl_hrd_parameters_present_flag")
    if not (nal or vcl):
        return HrdCommon()
    if sub_pic := r.flag("sub_pic_hrd_params_present_flag"):
        r.u(8, "tick_divisor_minus2")
        r.u(5, "du_cpb_removal_delay_increment_length_minus1")
        r.flag("sub_pic_cpb_params_in_pic_timing_sei_flag")
        r.u(5, "dpb_output_delay_du_length_minus1")
    r.u(4, "bit_rate_scale")
    r.u(4, "cpb_size_scale")
    if sub_pic:
        r.u(4, "cpb_size_du_scale")
    r.u(5, "initial_cpb_removal_delay_length_minus1")
    r.u(5, "au_cpb_removal_delay_length_minus1")
    r.u(5, "dpb_output_delay_length_minus1")
    return HrdCommon(nal, vcl, sub_pic)


def _read_sub_layer_hrd_parameters(r: SyntaxReader, cpb_count: int, common: HrdCommon) -> None:
    for i in range(cpb_count):
        r.ue("bit_rate_value_minus1", at=(i,))
        r.ue("cpb_size_value_minus1", at=(i,))
        if common.sub_pic_hrd_params_present_flag:
            r.ue("cpb_size_du_value_minus1", at=(i,))
            r.ue("bit_rate_du_value_minus1", at=(i,))
        r.flag("cbr_flag", (i,))
