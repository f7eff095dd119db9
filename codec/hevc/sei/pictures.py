"""What a picture holds, and how it is to be shown."""

from codec.errors import StreamError
from codec.hashes import PictureHash
from codec.hevc.sei.context import Context
from codec.syntax import SyntaxReader

# By hash_type: the kind, its element, and that element's bits and repeats.
HASH_SYNTAX = (
    ("MD5", "picture_md5", 8, 16),
    ("CRC", "picture_crc", 16, 1),
    ("checksum", "picture_checksum", 32, 1),
)
EXTENDED_ISO = 255


def decoded_picture_hash(r: SyntaxReader, context: Context) -> None:
    size = r.bits_left // 8
    if size == 0 or (hash_type := r.u(8, "hash_type")) >= len(HASH_SYNTAX):
        r.byte_string("sei_payload_byte")
        return
    kind, element, bits, repeats = HASH_SYNTAX[hash_type]
    components = len(context.sps.format.bit_depths)
    if r.bits_left < components * bits * repeats:
        raise StreamError(f"{size} bytes are too few for the picture's {kind} hash", element)
    values = []
    for component in range(components):
        values.append(r.peek(bits * repeats))
        r.run(element, bits, repeats, (component,))
    r.byte_string("sei_payload_byte")
    r.summarise(kind)
    context.hashes.append(PictureHash(kind, tuple(values), context.offset))


def active_parameter_sets(r: SyntaxReader, context: Context) -> None:
    r.u(4, "active_video_parameter_set_id")
    r.flag("self_contained_cvs_flag")
    r.flag("no_parameter_set_update_flag")
    for i in range(r.ue("num_sps_ids_minus1", 15) + 1):
        r.ue("active_seq_parameter_set_id", 15, at=(i,))
    if (vps := context.vps) and r.more_rbsp_data():  # Version 1 ends here.
        for i in range(vps.vps_base_layer_internal_flag, vps.layer_count):
            r.ue("layer_sps_idx", at=(i,))


def scene_info(r: SyntaxReader) -> None:
    if r.flag("scene_info_present_flag"):
        r.flag("prev_scene_id_valid_flag")
        r.ue("scene_id")
        if r.ue("scene_transition_type") > 3:
            r.ue("second_scene_id")


def tone_mapping_info(r: SyntaxReader) -> None:
    r.ue("tone_map_id")
    if r.flag("tone_map_cancel_flag"):
        return
    r.flag("tone_map_persistence_flag")
    coded = _whole_bytes(r.u(8, "coded_data_bit_depth", high=16, low=1))
    target = r.u(8, "target_bit_depth", high=16, low=1)
    model = r.ue("tone_map_model_id")
    if model < 2:
        for name in (("min_value", "max_value"), ("sigmoid_midpoint", "sigmoid_width"))[model]:
            r.u(32, name)
    elif model == 2:
        r.run("start_of_coded_interval", coded, 1 << target)
    elif model == 3:
        for i in range(r.u(16, "num_pivots")):
            r.u(coded, "coded_pivot_value", at=(i,))
            r.u(_whole_bytes(target), "target_pivot_value", at=(i,))
    elif model == 4:
        for name in ("camera_iso_speed", "exposure_idx"):
            if r.u(8, name + "_idc") == EXTENDED_ISO:
                r.u(32, name + "_value")
        r.flag("exposure_compensation_value_sign_flag")
        r.u(16, "exposure_compensation_value_numerator")
        r.u(16, "exposure_compensation_value_denom_idc")
        r.u(32, "ref_screen_luminance_white")
        r.u(32, "extended_range_white_level")
        for level in ("nominal_black", "nominal_white", "extended_white"):
            r.u(16, level + "_level_code_value")


def _whole_bytes(bits: int) -> int:
    return (bits + 7) & ~7


def knee_function_info(r: SyntaxReader) -> None:
    r.ue("knee_function_id")
    if not r.flag("knee_function_cancel_flag"):
        r.flag("knee_function_persistence_flag")
        for side in ("input", "output"):
            r.u(32, side + "_d_range")
            r.u(32, side + "_disp_luminance")
        for i in range(r.ue("num_knee_points_minus1", 998) + 1):
            r.u(10, "input_knee_point", at=(i,))
            r.u(10, "output_knee_point", at=(i,))


def colour_remapping_info(r: SyntaxReader) -> None:
    r.ue("colour_remap_id")
    if r.flag("colour_remap_cancel_flag"):
        return
    r.flag("colour_remap_persistence_flag")
    if r.flag("colour_remap_video_signal_info_present_flag"):
        r.flag("colour_remap_full_range_flag")
        for name in ("primaries", "transfer_function", "matrix_coefficients"):
            r.u(8, "colour_remap_" + name)
    bits_in = _whole_bytes(r.u(8, "colour_remap_input_bit_depth", high=16, low=8))
    bits_out = _whole_bytes(r.u(8, "colour_remap_output_bit_depth", high=16, low=8))
    _remapping_curves(r, "pre_lut_", bits_in, bits_out)
    if r.flag("colour_remap_matrix_present_flag"):
        r.u(4, "log2_matrix_denom")
        for place in range(9):
            r.se("colour_remap_coeffs", at=divmod(place, 3))
    _remapping_curves(r, "post_lut_", bits_out, bits_out)


def _remapping_curves(r: SyntaxReader, prefix: str, bits_in: int, bits_out: int) -> None:
    for c in range(3):
        last = r.u(8, prefix + "num_val_minus1", at=(c,))
        for i in range(last + 1 if last else 0):
            r.u(bits_in, prefix + "coded_value", at=(c, i))
            r.u(bits_out, prefix + "target_value", at=(c, i))


def temporal_motion_constrained_tile_sets(r: SyntaxReader) -> None:
    all_exact = r.flag("mc_all_tiles_exact_sample_value_match_flag")
    if r.flag("each_tile_one_tile_set_flag"):
        if r.flag("max_mcs_tier_level_idc_present_flag"):
            r.flag("mcts_max_tier_flag")
            r.u(8, "mcts_max_level_idc")
        return
    limited = r.flag("limited_tile_set_display_flag")
    for i in range(r.ue("num_sets_in_message_minus1", 255) + 1):
        r.ue("mcts_id", at=(i,))
        if limited:
            r.flag("display_tile_set_flag", (i,))
        tile_rectangles(r, "", i)
        r.flag("mc_exact_sample_value_match_flag", (i,), when=not all_exact, otherwise=1)
        if r.flag("mcts_tier_level_idc_present_flag", (i,)):
            r.flag("mcts_tier_flag", (i,))
            r.u(8, "mcts_level_idc", at=(i,))


def tile_rectangles(r: SyntaxReader, prefix: str, i: int) -> None:
    for j in range(r.ue(prefix + "num_tile_rects_in_set_minus1", at=(i,)) + 1):
        r.ue(prefix + "top_left_tile_idx", at=(i, j))
        r.ue(prefix + "bottom_right_tile_idx", at=(i, j))


def temporal_sub_layer_zero_idx(r: SyntaxReader) -> None:
    r.u(8, "temporal_sub_layer_zero_idx")
    r.u(8, "irap_pic_id")


def equirectangular_projection(r: SyntaxReader) -> None:
    if not r.flag("erp_cancel_flag"):
        r.flag("erp_persistence_flag")
        guarded = r.flag("erp_guard_band_flag")
        r.u(2, "erp_reserved_zero_2bits")
        if guarded:
            r.u(3, "erp_guard_band_type")
            r.u(8, "erp_left_guard_band_width")
            r.u(8, "erp_right_guard_band_width")
