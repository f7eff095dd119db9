"""The header syntax of 3D-HEVC (Annex I). It is shown; the tools are not decoded."""

from collections.abc import Sequence

from codec.hevc.layers.layer import Layer, Vps
from codec.syntax import Subscripts, SyntaxReader, structure

CAMERA_PARAMETERS = ("cp_scale", "cp_off", "cp_inv_scale_plus_scale", "cp_inv_off_plus_off")


@structure("vps_3d_extension")
def read_vps_3d_extension(r: SyntaxReader, vps: Vps) -> None:
    r.ue("cp_precision", 5)
    for view in list(dict.fromkeys(layer.view_order for layer in vps.layers.values()))[1:]:
        count = r.u(6, "num_cp", at=(view,))
        in_slices = r.flag("cp_in_slice_segment_header_flag", (view,), when=count)
        others = []
        for m in range(count):
            others.append(r.ue("cp_ref_voi", at=(view, m)))
            if not in_slices:
                read_camera_parameters(r, "vps_", (view, others[-1]))
        for layer in vps.layers.values():
            if in_slices and layer.view_order == view:
                layer.views_with_slice_cameras = tuple(others)


def read_camera_parameters(r: SyntaxReader, prefix: str, at: Subscripts) -> None:
    for name in CAMERA_PARAMETERS:
        r.se(prefix + name, at=at)


@structure("sps_3d_extension")
def read_sps_3d_extension(r: SyntaxReader) -> tuple[bool, bool]:
    """Whether a tool is on that predicts texture from depth, and one that does the reverse."""
    r.flag("iv_di_mc_enabled_flag", (0,))
    r.flag("iv_mv_scal_enabled_flag", (0,))
    r.ue("log2_ivmc_sub_pb_size_minus3", at=(0,))
    r.flag("iv_res_pred_enabled_flag", (0,))
    texture = [r.flag(tool + "_enabled_flag", (0,)) for tool in ("depth_ref", "vsp_mc", "dbbp")]
    r.flag("iv_di_mc_enabled_flag", (1,))
    r.flag("iv_mv_scal_enabled_flag", (1,))
    depth = r.flag("tex_mc_enabled_flag", (1,))
    r.ue("log2_texmc_sub_pb_size_minus3", at=(1,))
    depth |= r.flag("intra_contour_enabled_flag", (1,))
    r.flag("intra_dc_only_wedge_enabled_flag", (1,))
    depth |= r.flag("cqt_cu_part_pred_enabled_flag", (1,))
    r.flag("inter_dc_only_enabled_flag", (1,))
    r.flag("skip_intra_enabled_flag", (1,))
    return any(texture), bool(depth)


@structure("pps_3d_extension")
def read_pps_3d_extension(r: SyntaxReader) -> None:
    if not r.flag("dlts_present_flag"):
        return
    layers = r.u(6, "pps_depth_layers_minus1") + 1
    bits = r.u(4, "pps_bit_depth_for_depth_layers_minus8", high=8) + 8
    for i in range(layers):
        if r.flag("dlt_flag", (i,)):
            predicted = r.flag("dlt_pred_flag", (i,))
            if r.flag("dlt_val_flags_present_flag", (i,), when=not predicted):
                r.run("dlt_value_flag", 1, 1 << bits, (i,))
            else:
                _read_delta_dlt(r, bits)


@structure("delta_dlt")
def _read_delta_dlt(r: SyntaxReader, bits: int) -> None:
    if count := r.u(bits, "num_val_delta_dlt"):
        largest = r.u(bits, "max_diff", when=count > 1)
        coded = count > 2 and largest
        smallest = (
            r.u(largest.bit_length(), "min_diff_minus1", when=coded, otherwise=largest - 1) + 1
        )
        r.u(bits, "delta_dlt_val0")
        for k in range(1, count if largest > smallest else 0):
            r.u((largest - smallest).bit_length(), "delta_val_diff_minus_min", at=(k,))


def has_other_components(layer: Layer, references: Sequence[Layer], temporal_id: int) -> bool:
    """allRefCmpLayersAvailFlag: its own view's texture, or the depth of each reference view."""
    views = {
        dependency.layer.view_order
        for dependency in layer.direct
        if dependency.layer.is_depth != layer.is_depth and dependency.serves(temporal_id)
    }
    return all(other.view_order in views for other in ([layer] if layer.is_depth else references))
