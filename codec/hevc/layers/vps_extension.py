"""The VPS extension (clause F.7.3.2.1.1)."""

from codec.errors import StreamError
from codec.hevc.headers.formats import read_rep_format
from codec.hevc.headers.ordering import MAX_DPB_SIZE, Ordering
from codec.hevc.headers.profile import ProfileTierLevel, read_profile_tier_level
from codec.hevc.layers.layer import Dependency, Layer, OutputLayerSet, Vps
from codec.hevc.layers.vps_vui import read_vps_vui, sub_layer_count
from codec.syntax import SyntaxReader, structure

LAYER_ID_BITS = 6
ALL_LAYERS, HIGHEST_LAYER = 0, 1  # the values of default_output_layer_idc that imply the outputs


@structure("vps_extension")
def read_vps_extension(r: SyntaxReader, vps: Vps) -> None:
    """The VPS has its layers once all that decoding needs is read, whatever follows."""
    internal = vps.vps_base_layer_internal_flag
    claims = [vps.profile_tier_level]
    if vps.layer_count > 1 and internal:
        claims.append(read_profile_tier_level(r, vps.max_sub_layers_minus1, claims[0]))
    layers = _read_layers(r, vps)
    _read_dependencies(r, layers)
    layer_sets = _read_layer_sets(r, vps, layers)
    _read_sub_layer_limits(r, layers)
    vps.default_ref_layers_active_flag = r.flag("default_ref_layers_active_flag")
    claim_count = r.ue("vps_num_profile_tier_level_minus1", 63) + 1
    for i in range(2 if internal else 1, claim_count):
        inherited = None if r.flag("vps_profile_present_flag", (i,)) else claims[-1]
        claims.append(read_profile_tier_level(r, vps.max_sub_layers_minus1, inherited))
    _read_output_layer_sets(r, vps, layer_sets, claims[:claim_count])
    _read_rep_formats(r, vps, layers)
    vps.max_one_active_ref_layer_flag = r.flag("max_one_active_ref_layer_flag")
    vps.vps_poc_lsb_aligned_flag = r.flag("vps_poc_lsb_aligned_flag")
    for i, layer in enumerate(layers):
        if i and not layer.direct:
            layer.poc_lsb_not_present_flag = r.flag("poc_lsb_not_present_flag", (i,))
    _read_dpb_size(r, vps)
    vps.layers = {layer.id: layer for layer in layers}
    for layer in layers if r.explains else ():
        sources = ", ".join(str(dependency.layer.id) for dependency in layer.direct)
        r.derive("layer", layer.id, layer.role + (sources and f"; predicted from {sources}"))
    _read_dependency_types(r, layers, internal)
    r.run("vps_non_vui_extension_data_byte", 8, r.ue("vps_non_vui_extension_length", 4096))
    if r.flag("vps_vui_present_flag"):
        r.run("vps_vui_alignment_bit_equal_to_one", 1, -r.position % 8)
        read_vps_vui(r, vps, layer_sets)


def _read_layers(r: SyntaxReader, vps: Vps) -> list[Layer]:
    splitting = r.flag("splitting_flag")
    kinds = [i for i in range(16) if r.flag("scalability_mask_flag", (i,))]
    lengths = [
        r.u(3, "dimension_id_len_minus1", at=(j,)) + 1 for j in range(len(kinds) - splitting)
    ]
    if splitting and kinds:
        if sum(lengths) >= LAYER_ID_BITS:
            raise StreamError("the dimensions overfill nuh_layer_id", "dimension_id_len_minus1")
        lengths.append(LAYER_ID_BITS - sum(lengths))
    has_ids = r.flag("vps_nuh_layer_id_present_flag")
    layers = [Layer(vps, 0, {})]
    for i in range(1, vps.layer_count):
        lowest = layers[-1].id + 1
        layer_id = r.u(6, "layer_id_in_nuh", 63, lowest, (i,), when=has_ids, otherwise=i)
        dimensions = {}
        for j, (kind, bits) in enumerate(zip(kinds, lengths, strict=True)):
            part = layer_id >> sum(lengths[:j]) & ((1 << bits) - 1)
            dimensions[kind] = r.u(
                bits, "dimension_id", at=(i, j), when=not splitting, otherwise=part
            )
        layers.append(Layer(vps, layer_id, dimensions))
    views = list(dict.fromkeys(layer.view_order for layer in layers))
    r.derive("NumViews", len(views))
    bits = r.u(4, "view_id_len")
    ids = [r.u(bits, "view_id_val", at=(i,), when=bits) for i in range(len(views))]
    for layer in layers:
        # The values go by view order index; streams that skip an index mean the next value.
        layer.view_id = ids[
            layer.view_order if max(views) < len(ids) else views.index(layer.view_order)
        ]
    return layers


def _read_dependencies(r: SyntaxReader, layers: list[Layer]) -> None:
    for i, layer in enumerate(layers):
        for j, lower in enumerate(layers[:i]):
            if r.flag("direct_dependency_flag", (i, j)):
                layer.direct.append(Dependency(lower))
                layer.ancestors |= {lower.id, *lower.ancestors}


def _read_layer_sets(r: SyntaxReader, vps: Vps, layers: list[Layer]) -> list[list[Layer]]:
    """Those of the VPS's first part, and the additional ones, which lack the base layer."""
    by_id = {layer.id: layer for layer in layers}
    if strangers := {n for ids in vps.layer_sets for n in ids} - by_id.keys():
        message = f"a layer set includes layer {min(strangers)}, which is not declared"
        raise StreamError(message, "layer_id_included_flag")
    layer_sets = [[by_id[n] for n in ids] for ids in vps.layer_sets]
    trees: dict[int, list[Layer]] = {}  # by the independent layer at the root
    for layer in layers:
        root = next((n for n in trees if n in layer.ancestors), layer.id)
        trees.setdefault(root, []).append(layer)
    for i in range(r.ue("num_add_layer_sets", 1023, when=len(trees) > 1)):
        layer_sets.append([])
        for j, tree in list(enumerate(trees.values()))[1:]:
            layer_sets[-1] += tree[: r.index("highest_layer_idx_plus1", len(tree) + 1, (i, j))]
    return layer_sets


def _read_sub_layer_limits(r: SyntaxReader, layers: list[Layer]) -> None:
    if r.flag("vps_sub_layers_max_minus1_present_flag"):
        for i, layer in enumerate(layers):
            layer.max_sub_layers_minus1 = r.u(3, "sub_layers_vps_max_minus1", high=6, at=(i,))
    if r.flag("max_tid_ref_present_flag"):
        for i, lower in enumerate(layers):
            for j, layer in enumerate(layers):
                for dependency in layer.direct:
                    if dependency.layer is lower:
                        limit = r.u(3, "max_tid_il_ref_pics_plus1", at=(i, j))
                        dependency.max_tid_il_ref_pics_plus1 = limit


def _read_output_layer_sets(
    r: SyntaxReader, vps: Vps, layer_sets: list[list[Layer]], claims: list[ProfileTierLevel]
) -> None:
    count = len(layer_sets) + r.ue("num_add_olss", 1023, when=len(layer_sets) > 1)
    default = r.u(2, "default_output_layer_idc") if len(layer_sets) > 1 else ALL_LAYERS
    vps.output_layer_sets = [OutputLayerSet(layer_sets[0], [True], [True])]
    claimed = {0}
    for i in range(1, count):
        with r.structure("output_layer_set", (i,)):
            chosen = i
            if i >= len(layer_sets):
                chosen = r.index("layer_set_idx_for_ols_minus1", len(layer_sets) - 1, (i,)) + 1
            layers = layer_sets[chosen]
            explicit = i >= len(vps.layer_sets) or default > HIGHEST_LAYER
            flags = [
                r.flag(
                    "output_layer_flag",
                    (i, j),
                    explicit,
                    int(default == ALL_LAYERS or layer is layers[-1]),
                )
                for j, layer in enumerate(layers)
            ]
            outputs = [layer for layer, flag in zip(layers, flags, strict=True) if flag]
            needed = {n for layer in outputs for n in (layer.id, *layer.ancestors)}
            for j, layer in enumerate(layers):
                if layer.id in needed:
                    claim = claims[r.index("profile_tier_level_idx", len(claims), (i, j))]
                    if layer.id not in claimed:
                        claimed.add(layer.id)
                        layer.profile_tier_level = claim
            if len(outputs) == 1 and outputs[0].direct:
                r.flag("alt_output_layer_flag", (i,))
            r.summarise(f"layer set {chosen}, output " + ", ".join(str(o.id) for o in outputs))
            necessary = [layer.id in needed for layer in layers]
            vps.output_layer_sets.append(OutputLayerSet(layers, necessary, list(map(bool, flags))))


def _read_rep_formats(r: SyntaxReader, vps: Vps, layers: list[Layer]) -> None:
    formats = vps.rep_formats
    for i in range(r.ue("vps_num_rep_formats_minus1", 255) + 1):
        with r.structure("rep_format", (i,)):
            formats.append(read_rep_format(r, formats[-1] if formats else None))
    present = r.flag("rep_format_idx_present_flag", when=len(formats) > 1)
    for i, layer in enumerate(layers):
        if present and (i or not vps.vps_base_layer_internal_flag):
            chosen = r.index("vps_rep_format_idx", len(formats), (i,))
        else:
            chosen = r.infer("vps_rep_format_idx", min(i, len(formats) - 1), (i,))
        layer.rep_format = formats[chosen]


@structure("dpb_size")
def _read_dpb_size(r: SyntaxReader, vps: Vps) -> None:
    """A layer takes the limits of the first set that outputs it, or else of one that needs it."""
    settled = {0}
    for i, ols in list(enumerate(vps.output_layer_sets))[1:]:
        by_sub_layer = r.flag("sub_layer_flag_info_present_flag", (i,))
        for j in range(sub_layer_count(ols.layers)):
            if not r.flag(
                "sub_layer_dpb_info_present_flag", (i, j), j and by_sub_layer, int(not j)
            ):
                continue
            sizes = {
                k: r.ue("max_vps_dec_pic_buffering_minus1", MAX_DPB_SIZE - 1, at=(i, k, j))
                for k, layer in enumerate(ols.layers)
                if ols.necessary[k] and (layer.id or vps.vps_base_layer_internal_flag)
            }
            reorder = r.ue("max_vps_num_reorder_pics", at=(i, j))
            latency = r.ue("max_vps_latency_increase_plus1", at=(i, j))
            for k, size in sizes.items():
                if ols.layers[k].id not in settled:
                    # Where a layer is not output, its buffer has no room for waiting pictures.
                    room = size if ols.outputs[k] else MAX_DPB_SIZE - 1
                    ols.layers[k].ordering = Ordering(room, reorder, latency)
        settled |= {layer.id for k, layer in enumerate(ols.layers) if ols.outputs[k]}


def _read_dependency_types(r: SyntaxReader, layers: list[Layer], internal: int) -> None:
    bits = r.ue("direct_dep_type_len_minus2", 30) + 2
    if r.flag("direct_dependency_all_layers_flag"):
        r.u(bits, "direct_dependency_all_layers_type")
        return
    for i, layer in enumerate(layers):
        for dependency in layer.direct:
            if dependency.layer.id or internal:
                r.u(bits, "direct_dependency_type", at=(i, layers.index(dependency.layer)))
