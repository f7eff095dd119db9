"""The video parameter set (clause 7.3.2.1). Decoding the base layer needs nothing from it."""

from dataclasses import dataclass
from fractions import Fraction

from codec.hevc.headers.hrd import HrdCommon, read_hrd_parameters
from codec.hevc.headers.ordering import read_sub_layer_ordering
from codec.hevc.headers.profile import read_profile_tier_level
from codec.hevc.headers.vui import read_timing_info
from codec.syntax import SyntaxReader


@dataclass(frozen=True, slots=True)
class Vps:
    vps_video_parameter_set_id: int
    frame_rate: Fraction | None


def read_vps(r: SyntaxReader) -> Vps:
    vps_video_parameter_set_id = r.u(4, "vps_video_parameter_set_id")
    r.flag("vps_base_layer_internal_flag")
    r.flag("vps_base_layer_available_flag")
    r.u(6, "vps_max_layers_minus1")
    max_sub_layers_minus1 = r.u(3, "vps_max_sub_layers_minus1", high=6)
    r.flag("vps_temporal_id_nesting_flag")
    r.u(16, "vps_reserved_0xffff_16bits")
    read_profile_tier_level(r, max_sub_layers_minus1)
    read_sub_layer_ordering(r, "vps_", max_sub_layers_minus1)
    vps_max_layer_id = r.u(6, "vps_max_layer_id")
    num_layer_sets_minus1 = r.ue("vps_num_layer_sets_minus1", 1023)
    for i in range(1, num_layer_sets_minus1 + 1):
        for j in range(vps_max_layer_id + 1):
            r.flag("layer_id_included_flag", (i, j))
    frame_rate = None
    if r.flag("vps_timing_info_present_flag"):
        frame_rate = read_timing_info(r, "vps_")
        common: HrdCommon | None = None
        for i in range(r.ue("vps_num_hrd_parameters", num_layer_sets_minus1 + 1)):
            r.ue("hrd_layer_set_idx", num_layer_sets_minus1, at=(i,))
            if i and r.flag("cprms_present_flag", (i,)):
                common = None
            common = read_hrd_parameters(r, max_sub_layers_minus1, common)
    if r.flag("vps_extension_flag"):
        r.extension_data("vps_extension_data_flag")
    return Vps(vps_video_parameter_set_id, frame_rate)
