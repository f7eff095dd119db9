"""Element ranges that decoding does not depend on. The header readers check the others."""

from collections.abc import Iterator

from codec.conformance.findings import Finding, Severity, outside
from codec.hevc.conformance.headers import Headers

INFINITE = float("inf")
# Elements of the parameter sets that decoders ignore, so that a wrong value is a warning.
RANGES = {
    "vps_reserved_0xffff_16bits": (0xFFFF, 0xFFFF),
    "general_profile_space": (0, 0),
    "reserved_zero_2bits": (0, 0),
    "video_format": (0, 5),
    "chroma_sample_loc_type_top_field": (0, 5),
    "chroma_sample_loc_type_bottom_field": (0, 5),
    "vps_num_units_in_tick": (1, INFINITE),
    "vps_time_scale": (1, INFINITE),
    "vui_num_units_in_tick": (1, INFINITE),
    "vui_time_scale": (1, INFINITE),
    "elemental_duration_in_tc_minus1": (0, 2047),
    "min_spatial_segmentation_idc": (0, 4095),
    "max_bytes_per_pic_denom": (0, 16),
    "max_bits_per_min_cu_denom": (0, 16),
    "log2_max_mv_length_horizontal": (0, 16),
    "log2_max_mv_length_vertical": (0, 15),
}


def of_units(headers: Headers) -> Iterator[Finding]:
    for elements in headers.new_sets:
        for name, (low, high) in RANGES.items():
            yield from elements.outside("range", name, low, high, "", Severity.WARNING)
    for elements in headers.slices:
        for plane in ("cb", "cr"):
            base = headers.pps[f"pps_{plane}_qp_offset"]
            why = f"with pps_{plane}_qp_offset {base}"
            yield from elements.outside(
                "range", f"slice_{plane}_qp_offset", -12 - base, 12 - base, why
            )


def of_active_sets(headers: Headers) -> Iterator[Finding]:
    vps, sps, pps, values = headers.vps, headers.sps, headers.pps, headers.picture.sps
    lowest_qp = -26 - 6 * (values.BitDepthY - 8)
    yield from pps.outside("range", "init_qp_minus26", lowest_qp, 25, "at this bit depth")
    if pps["tiles_enabled_flag"] and not pps["num_tile_columns_minus1"]:
        yield from pps.outside("range", "num_tile_rows_minus1", 1, INFINITE, "with one tile column")
    if values.pcm_enabled_flag:
        low, high = min(values.MinCbLog2SizeY, 5), min(values.CtbLog2SizeY, 5)
        for name in ("Log2MinIpcmCbSizeY", "Log2MaxIpcmCbSizeY"):
            yield from outside("range", name, getattr(values, name), low, high, sps.offset)
    if not sps["sps_max_sub_layers_minus1"]:
        why = "with one sub-layer"
        yield from sps.outside("range", "sps_temporal_id_nesting_flag", 1, 1, why, Severity.WARNING)
    if not vps:
        message = f"VPS {values.sps_video_parameter_set_id} is missing, but the SPS refers to it"
        yield Finding("parameter-set", message, sps.offset, "sps_video_parameter_set_id")
        return
    for name in ("max_sub_layers_minus1", "max_dec_pic_buffering_minus1", "max_num_reorder_pics"):
        most, why = max(vps.values(f"vps_{name}"), default=INFINITE), f"by vps_{name}"
        yield from sps.outside("range", f"sps_{name}", 0, most, why, Severity.WARNING)
