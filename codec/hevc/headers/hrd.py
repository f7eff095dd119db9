"""Hypothetical reference decoder parameters (clauses E.2.2 and E.2.3)."""

from dataclasses import dataclass, replace

from codec.syntax import SyntaxReader, structure


@dataclass(frozen=True, slots=True)
class Hrd:
    """What later syntax depends on. Lengths are in bits."""

    kinds: tuple[str, ...] = ()  # "nal", "vcl"
    sub_pic_hrd_params_present_flag: int = 0
    sub_pic_cpb_params_in_pic_timing_sei_flag: int = 0
    du_increment_length: int = 1
    du_output_delay_length: int = 1
    bit_rate_scale: int = 0
    cpb_size_scale: int = 0
    initial_delay_length: int = 24
    removal_delay_length: int = 24
    output_delay_length: int = 24
    cpb_count: int = 1


@structure("hrd_parameters")
def read_hrd_parameters(
    r: SyntaxReader, max_sub_layers_minus1: int, inherited: Hrd | None = None
) -> Hrd:
    """`inherited` stands for commonInfPresentFlag 0."""
    hrd = inherited or _read_common(r)
    counts = []
    for i in range(max_sub_layers_minus1 + 1):
        general = r.flag("fixed_pic_rate_general_flag", (i,))
        fixed = r.flag("fixed_pic_rate_within_cvs_flag", (i,), when=not general, otherwise=1)
        if fixed:
            r.ue("elemental_duration_in_tc_minus1", at=(i,))
        low_delay = r.flag("low_delay_hrd_flag", (i,), when=not fixed)
        counts.append(r.ue("cpb_cnt_minus1", 31, at=(i,), when=not low_delay) + 1)
        for kind in hrd.kinds:
            with r.structure(kind + "_sub_layer_hrd_parameters", (i,)):
                _read_schedules(r, counts[-1], hrd)
    return replace(hrd, cpb_count=counts[0])


def _read_common(r: SyntaxReader) -> Hrd:
    kinds = tuple(kind for kind in ("nal", "vcl") if r.flag(kind + "_hrd_parameters_present_flag"))
    hrd = Hrd(kinds, r.flag("sub_pic_hrd_params_present_flag", when=kinds))
    if not kinds:
        return hrd
    if hrd.sub_pic_hrd_params_present_flag:
        r.u(8, "tick_divisor_minus2")
        increment_length = r.u(5, "du_cpb_removal_delay_increment_length_minus1") + 1
        in_pic_timing = r.flag("sub_pic_cpb_params_in_pic_timing_sei_flag")
        delay_length = r.u(5, "dpb_output_delay_du_length_minus1") + 1
        hrd = Hrd(kinds, 1, in_pic_timing, increment_length, delay_length)
    bit_rate_scale, cpb_size_scale = r.u(4, "bit_rate_scale"), r.u(4, "cpb_size_scale")
    if hrd.sub_pic_hrd_params_present_flag:
        r.u(4, "cpb_size_du_scale")
    return replace(
        hrd,
        bit_rate_scale=bit_rate_scale,
        cpb_size_scale=cpb_size_scale,
        initial_delay_length=r.u(5, "initial_cpb_removal_delay_length_minus1") + 1,
        removal_delay_length=r.u(5, "au_cpb_removal_delay_length_minus1") + 1,
        output_delay_length=r.u(5, "dpb_output_delay_length_minus1") + 1,
    )


def _read_schedules(r: SyntaxReader, cpb_count: int, hrd: Hrd) -> None:
    for i in range(cpb_count):
        rate = r.ue("bit_rate_value_minus1", at=(i,)) + 1
        r.derive("BitRate", rate << (6 + hrd.bit_rate_scale), "bit/s", (i,))
        size = r.ue("cpb_size_value_minus1", at=(i,)) + 1
        r.derive("CpbSize", size << (4 + hrd.cpb_size_scale), "bits", (i,))
        if hrd.sub_pic_hrd_params_present_flag:
            r.ue("cpb_size_du_value_minus1", at=(i,))
            r.ue("bit_rate_du_value_minus1", at=(i,))
        r.flag("cbr_flag", (i,))
