"""The video parameter set (clause 7.3.2.1). Decoding the base layer needs nothing from it."""

from collections.abc import Mapping

from codec.errors import StreamError
from codec.hevc.headers.hrd import read_hrd_parameters
from codec.hevc.headers.ordering import read_sub_layer_ordering
from codec.hevc.headers.profile import read_profile_tier_level
from codec.hevc.headers.vui import read_timing_info
from codec.hevc.layers.layer import Vps
from codec.hevc.layers.three_d import read_vps_3d_extension
from codec.hevc.layers.vps_extension import read_vps_extension
from codec.syntax import SyntaxReader

MAX_LAYERS = 63


def read_vps(r: SyntaxReader) -> Vps:
    vps = Vps()
    vps.vps_video_parameter_set_id = r.u(4, "vps_video_parameter_set_id")
    vps.vps_base_layer_internal_flag = r.flag("vps_base_layer_internal_flag")
    vps.vps_base_layer_available_flag = r.flag("vps_base_layer_available_flag")
    vps.layer_count = min(r.u(6, "vps_max_layers_minus1") + 1, MAX_LAYERS)
    vps.max_sub_layers_minus1 = r.u(3, "vps_max_sub_layers_minus1", high=6)
    r.flag("vps_temporal_id_nesting_flag")
    r.u(16, "vps_reserved_0xffff_16bits")
    vps.profile_tier_level = read_profile_tier_level(r, vps.max_sub_layers_minus1)
    vps.ordering = read_sub_layer_ordering(r, "vps_", vps.max_sub_layers_minus1)
    layer_ids = range(r.u(6, "vps_max_layer_id") + 1)
    for i in range(1, r.ue("vps_num_layer_sets_minus1", 1023) + 1):
        with r.structure("layer_set", (i,)):
            included = [j for j in layer_ids if r.flag("layer_id_included_flag", (i, j))]
            r.summarise("layers " + ", ".join(map(str, included)))
        vps.layer_sets.append(included)
    if r.flag("vps_timing_info_present_flag"):
        _read_timing(r, vps)
    extended = r.flag("vps_extension_flag")
    try:
        if extended:
            _read_extensions(r, vps)
        r.rbsp_trailing_bits()
    except StreamError as error:
        r.tolerate(error)
        vps.extension_fault = error if extended else None
    return vps


def _read_timing(r: SyntaxReader, vps: Vps) -> None:
    vps.frame_rate = read_timing_info(r, "vps_")
    for i in range(r.ue("vps_num_hrd_parameters", len(vps.layer_sets))):
        layer_set = r.ue("hrd_layer_set_idx", len(vps.layer_sets) - 1, at=(i,))
        has_common = r.flag("cprms_present_flag", (i,), when=i, otherwise=1)
        inherited = None if has_common else vps.hrds[-1]
        vps.hrds.append(read_hrd_parameters(r, vps.max_sub_layers_minus1, inherited))
        vps.hrd_of_layer_set[layer_set] = vps.hrds[-1]


def _read_extensions(r: SyntaxReader, vps: Vps) -> None:
    r.run("vps_extension_alignment_bit_equal_to_one", 1, -r.position % 8)
    read_vps_extension(r, vps)
    if r.flag("vps_extension2_flag"):
        # Before 3D-HEVC these flags were extension data too, which may end anywhere.
        if r.more_rbsp_data() and r.flag("vps_3d_extension_flag"):
            r.run("vps_3d_extension_alignment_bit_equal_to_one", 1, -r.position % 8)
            read_vps_3d_extension(r, vps)
        if r.more_rbsp_data():
            r.flag("vps_extension3_flag")
        r.extension_data("vps_extension_data_flag")


def layered_vps(known: Mapping[int, Vps], vps_id: int) -> Vps:
    """For what cannot do without a VPS and its extension."""
    vps = known.get(vps_id)
    if not vps:
        raise StreamError(f"VPS {vps_id} is missing", "sps_video_parameter_set_id")
    if not vps.layers:
        cause = f": {vps.extension_fault}" if vps.extension_fault else ""
        raise StreamError(f"VPS {vps_id} declares no layers{cause}", "sps_video_parameter_set_id")
    return vps
