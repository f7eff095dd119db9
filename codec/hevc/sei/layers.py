"""Nesting, and the messages about layers, views, alpha and depth."""

from dataclasses import replace

from codec.errors import StreamError, require_range
from codec.hevc.sei.context import Context
from codec.hevc.sei.pictures import tile_rectangles
from codec.sei.messages import MAX_MESSAGES, read_sei_message
from codec.syntax import Subscripts, SyntaxReader

MAX_NESTING = 2  # A partition's nesting may lie in a scalable nesting.


def _nested(context: Context) -> Context:
    depth = require_range("the depth of nesting", context.depth + 1, 1, MAX_NESTING)
    return replace(context, depth=depth, hashes=[])


def scalable_nesting(r: SyntaxReader, context: Context) -> None:
    inner, vps = _nested(context), context.vps
    r.flag("bitstream_subset_flag")
    if r.flag("nesting_op_flag"):
        default = r.flag("default_op_flag")
        for i in range(default, r.ue("nesting_num_ops_minus1", 1023) + 1):
            limit = r.u(3, "nesting_max_temporal_id_plus1", low=1, high=7, at=(i,))
            layer_set = r.ue("nesting_op_idx", 1023, at=(i,))
            if i == 0 and vps:
                inner.highest_temporal_id = limit - 1
                inner.hrd = vps.hrd_of_layer_set.get(layer_set, inner.hrd)
                if layer_set < len(vps.layer_sets):
                    inner.layer_count = len(vps.layer_sets[layer_set])
    elif r.flag("all_layers_flag"):
        inner.layer_count = vps.layer_count if vps else 1
    else:
        r.u(3, "nesting_no_op_max_temporal_id_plus1")
        inner.layer_count = r.ue("nesting_num_layers_minus1", 63) + 1
        for i in range(inner.layer_count):
            r.u(6, "nesting_layer_id", at=(i,))
    r.run("nesting_zero_bit", 1, -r.position % 8)
    for _ in range(MAX_MESSAGES):
        read_sei_message(r, context.messages, inner)
        if r.bits_left < 16:
            break


def bsp_nesting(r: SyntaxReader, context: Context) -> None:
    inner = _nested(context)
    if not (context.vps and (sets := context.vps.output_layer_sets)):
        raise StreamError("it needs the extension of a VPS, which is missing")
    ols = sets[r.ue("sei_ols_idx", len(sets) - 1)]
    scheme = r.ue("sei_partitioning_scheme_idx", 16)
    inner.hrd = ols.partition_hrds.get((scheme, r.ue("bsp_idx")), inner.hrd)
    if scheme < len(ols.schedule_counts):
        inner.schedule_count = ols.schedule_counts[scheme][: inner.highest_temporal_id + 1][-1]
    count = r.ue("num_seis_in_bsp_minus1", 63) + 1
    r.run("bsp_nesting_zero_bit", 1, -r.position % 8)
    for _ in range(count):
        read_sei_message(r, context.messages, inner)


def layers_not_present(r: SyntaxReader, context: Context) -> None:
    r.u(4, "lnp_sei_active_vps_id")
    for i in range(context.vps.layer_count if context.vps else 0):
        r.flag("layer_not_present_flag", (i,))


def inter_layer_constrained_tile_sets(r: SyntaxReader) -> None:
    all_exact = r.flag("il_all_tiles_exact_sample_value_match_flag")
    if r.flag("il_one_tile_per_tile_set_flag"):
        r.u(2, "all_tiles_ilc_idc")
        return
    last = r.ue("il_num_sets_in_message_minus1", 255)
    for i in range(last + 1 - r.flag("skipped_tile_set_present_flag", when=last)):
        r.ue("ilcts_id", at=(i,))
        tile_rectangles(r, "il_", i)
        r.u(2, "ilc_idc", at=(i,))
        r.flag("il_exact_sample_value_match_flag", (i,), when=not all_exact, otherwise=1)


def sub_bitstream_property(r: SyntaxReader) -> None:
    r.u(4, "sb_property_active_vps_id")
    for i in range(r.ue("num_additional_sub_streams_minus1", 1023) + 1):
        r.u(2, "sub_bitstream_mode", at=(i,))
        r.ue("ols_idx_to_vps", at=(i,))
        r.u(3, "highest_sublayer_id", at=(i,))
        r.u(16, "avg_sb_property_bit_rate", at=(i,))
        r.u(16, "max_sb_property_bit_rate", at=(i,))


def alpha_channel_info(r: SyntaxReader) -> None:
    if not r.flag("alpha_channel_cancel_flag"):
        r.u(3, "alpha_channel_use_idc")
        bits = r.u(3, "alpha_channel_bit_depth_minus8") + 9
        transparent, opaque = r.u(bits, "alpha_transparent_value"), r.u(bits, "alpha_opaque_value")
        r.summarise(f"transparent at {transparent}, opaque at {opaque}")
        r.flag("alpha_channel_incr_flag")
        if r.flag("alpha_channel_clip_flag"):
            r.flag("alpha_channel_clip_type_flag")


def temporal_mv_prediction_constraints(r: SyntaxReader) -> None:
    r.flag("prev_pics_not_used_flag")
    r.flag("no_intra_layer_col_pic_flag")


def _magnitude(r: SyntaxReader, name: str, precision: int, at: Subscripts) -> None:
    exponent = r.u(6, "exponent_" + name, at=at)
    bits = max(0, max(exponent, 1) + precision - 31)
    fraction = r.u(bits, "mantissa_" + name, at=at, when=bits) / (1 << bits)
    size = (1 + fraction) * 2.0 ** (exponent - 31) if exponent else fraction * 2.0**-30
    r.explain("unspecified" if exponent == 63 else f"with its exponent: {size:g}")


def _signed(r: SyntaxReader, name: str, precision: int, at: Subscripts) -> None:
    r.u(1, "sign_" + name, at=at)
    _magnitude(r, name, precision, at)


def reference_displays_info(r: SyntaxReader) -> None:
    width_precision = r.ue("prec_ref_display_width", 31)
    has_distance = r.flag("ref_viewing_distance_flag")
    distance_precision = r.ue("prec_ref_viewing_dist", 31) if has_distance else 0
    for i in range(r.ue("num_ref_displays_minus1", 31) + 1):
        left, right = r.ue("left_view_id", at=(i,)), r.ue("right_view_id", at=(i,))
        r.summarise(f"view {left} is for the left eye, view {right} for the right")
        _magnitude(r, "ref_display_width", width_precision, (i,))
        if has_distance:
            _magnitude(r, "ref_viewing_distance", distance_precision, (i,))
        if r.flag("additional_shift_present_flag", (i,)):
            r.u(10, "num_sample_shift_plus512", at=(i,))
    r.flag("three_dimensional_reference_displays_extension_flag")


def depth_representation_info(r: SyntaxReader) -> None:
    present = [name for name in ("z_near", "z_far", "d_min", "d_max") if r.flag(name + "_flag")]
    kind = r.ue("depth_representation_type")
    if {"d_min", "d_max"}.intersection(present):
        r.ue("disparity_ref_view_id")
    for name in present:
        with r.structure("depth_rep_info_element"):
            r.summarise(name)
            r.flag("da_sign_flag")
            r.u(7, "da_exponent")
            r.u(r.u(5, "da_mantissa_len_minus1") + 1, "da_mantissa")
    if kind == 3:
        for i in range(r.ue("depth_nonlinear_representation_num_minus1", 62) + 1):
            r.u(8, "depth_nonlinear_representation_model", at=(i + 1,))


def multiview_scene_info(r: SyntaxReader) -> None:
    r.se("min_disparity")
    r.ue("max_disparity_range")


def multiview_acquisition_info(r: SyntaxReader, context: Context) -> None:
    intrinsic, extrinsic = r.flag("intrinsic_param_flag"), r.flag("extrinsic_param_flag")
    if intrinsic:
        views = 1 if r.flag("intrinsic_params_equal_flag") else context.layer_count
        names = ("focal_length", "principal_point", "skew_factor")
        precisions = {name: r.ue("prec_" + name, 31) for name in names}
        for i in range(views):
            for name, precision in precisions.items():
                for axis in ("",) if name == "skew_factor" else ("_x", "_y"):
                    _signed(r, name + axis, precision, (i,))
    if extrinsic:
        rotation, translation = r.ue("prec_rotation_param", 31), r.ue("prec_translation_param", 31)
        for i in range(context.layer_count):
            for j in range(3):
                for k in range(3):
                    _signed(r, "r", rotation, (i, j, k))
                _signed(r, "t", translation, (i, j))


def multiview_view_position(r: SyntaxReader) -> None:
    for i in range(r.ue("num_views_minus1", 62) + 1):
        r.ue("view_position", at=(i,))
