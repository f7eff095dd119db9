"""The VUI of a VPS, with its bitstream partition HRD (clauses F.7.3.2.1.4 to F.7.3.2.1.6)."""

from codec.hevc.headers.hrd import read_hrd_parameters
from codec.hevc.layers.layer import Layer, OutputLayerSet, Vps
from codec.picture import Colour
from codec.syntax import SyntaxReader, structure


def sub_layer_count(layers: list[Layer]) -> int:
    """MaxSubLayersInLayerSetMinus1 + 1."""
    return max((layer.max_sub_layers_minus1 for layer in layers), default=0) + 1


@structure("vps_vui")
def read_vps_vui(r: SyntaxReader, vps: Vps, layer_sets: list[list[Layer]]) -> None:
    layers, first = list(vps.layers.values()), 1 - vps.vps_base_layer_internal_flag
    types_aligned = r.flag("cross_layer_pic_type_aligned_flag")
    if r.flag("cross_layer_irap_aligned_flag", when=not types_aligned, otherwise=1):
        r.flag("all_layers_idr_aligned_flag")
    _read_rates(r, layer_sets, first)
    _read_video_signals(r, vps, layers, first)
    if not r.flag("tiles_not_in_use_flag"):
        _read_tile_use(r, layers, first)
    if not r.flag("wpp_not_in_use_flag"):
        for i in range(first, len(layers)):
            r.flag("wpp_in_use_flag", (i,))
    r.flag("single_layer_for_non_irap_flag")
    r.flag("higher_layer_irap_skip_flag")
    if r.flag("ilp_restricted_ref_layers_flag"):
        for i, layer in enumerate(layers):
            for j, dependency in enumerate(layer.direct):
                if (
                    (dependency.layer.id or not first)
                    and r.ue("min_spatial_segment_offset_plus1", at=(i, j))
                    and r.flag("ctu_based_offset_enabled_flag", (i, j))
                ):
                    r.ue("min_horizontal_ctu_offset_plus1", at=(i, j))
    if r.flag("vps_vui_bsp_hrd_present_flag"):
        _read_partition_hrd(r, vps)
    for i, layer in enumerate(layers):
        if i and not layer.direct:
            r.flag("base_layer_parameter_set_compatibility_flag", (i,))


def _read_rates(r: SyntaxReader, layer_sets: list[list[Layer]], first: int) -> None:
    bit_rates, picture_rates = (
        r.flag("bit_rate_present_vps_flag"),
        r.flag("pic_rate_present_vps_flag"),
    )
    for i in range(first, len(layer_sets) if bit_rates or picture_rates else 0):
        for j in range(sub_layer_count(layer_sets[i])):
            has_bit_rate = r.flag("bit_rate_present_flag", (i, j), when=bit_rates)
            has_picture_rate = r.flag("pic_rate_present_flag", (i, j), when=picture_rates)
            if has_bit_rate:
                r.u(16, "avg_bit_rate", at=(i, j))
                r.u(16, "max_bit_rate", at=(i, j))
            if has_picture_rate:
                r.u(2, "constant_pic_rate_idc", at=(i, j))
                r.u(16, "avg_pic_rate", at=(i, j))


def _read_video_signals(r: SyntaxReader, vps: Vps, layers: list[Layer], first: int) -> None:
    indexed = r.flag("video_signal_info_idx_present_flag")
    last = r.u(
        4, "vps_num_video_signal_info_minus1", when=indexed, otherwise=len(layers) - 1 - first
    )
    colours = []
    for i in range(last + 1):
        with r.structure("video_signal_info", (i,)):
            r.u(3, "video_vps_format")
            full_range = bool(r.flag("video_full_range_vps_flag"))
            primaries = r.u(8, "colour_primaries_vps")
            transfer = r.u(8, "transfer_characteristics_vps")
            colours.append(Colour(primaries, transfer, r.u(8, "matrix_coeffs_vps"), full_range))
    for i in range(first, len(layers)):
        implied = 0 if indexed else i - first
        chosen = r.u(4, "vps_video_signal_info_idx", last, 0, (i,), indexed and last, implied)
        vps.colours[layers[i].id] = colours[chosen]


def _read_tile_use(r: SyntaxReader, layers: list[Layer], first: int) -> None:
    tiled = set()
    for i in range(first, len(layers)):
        if r.flag("tiles_in_use_flag", (i,)):
            tiled.add(layers[i])
            r.flag("loop_filter_not_across_tiles_flag", (i,))
    for i, layer in enumerate(layers):
        for j, dependency in enumerate(layer.direct):
            if layer in tiled and dependency.layer in tiled:
                r.flag("tile_boundaries_aligned_flag", (i, j))


@structure("vps_vui_bsp_hrd_params")
def _read_partition_hrd(r: SyntaxReader, vps: Vps) -> None:
    hrds = vps.hrds
    for i in range(len(hrds), len(hrds) + r.ue("vps_num_add_hrd_params", 1024 - len(hrds))):
        has_common = r.flag("cprms_add_present_flag", (i,), when=i, otherwise=1)
        last = r.ue("num_sub_layer_hrd_minus1", vps.max_sub_layers_minus1, at=(i,))
        hrds.append(read_hrd_parameters(r, last, None if has_common else hrds[-1]))
    for h in range(1, len(vps.output_layer_sets) if hrds else 0):
        _read_partitions(r, vps, h, vps.output_layer_sets[h])


def _read_partitions(r: SyntaxReader, vps: Vps, h: int, ols: OutputLayerSet) -> None:
    partitions = [len(ols.layers)]  # Scheme 0 has a partition for each layer.
    for j in range(1, r.ue("num_signalled_partitioning_schemes", 16, at=(h,)) + 1):
        last = r.ue("num_partitions_in_scheme_minus1", len(ols.layers) - 1, at=(h, j))
        partitions.append(last + 1)
        for k in range(last + 1):
            for n in range(len(ols.layers)):
                r.flag("layer_included_in_partition_flag", (h, j, k, n))
    for i, count in enumerate(partitions):
        ols.schedule_counts.append([])
        for t in range(sub_layer_count(ols.layers)):
            schedules = r.ue("num_bsp_schedules_minus1", 31, at=(h, i, t)) + 1
            ols.schedule_counts[i].append(schedules)
            for j in range(schedules):
                for k in range(count):
                    hrd = vps.hrds[r.index("bsp_hrd_idx", len(vps.hrds), (h, i, t, j, k))]
                    ols.partition_hrds.setdefault((i, k), hrd)
                    r.ue("bsp_sched_idx", at=(h, i, t, j, k))
