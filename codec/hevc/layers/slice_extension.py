"""What Annex F adds to the slice segment header (clause F.7.3.6.1)."""

from typing import NamedTuple

from codec.hevc.headers.nal import NalHeader
from codec.hevc.layers.layer import Dependency, Layer
from codec.syntax import SyntaxReader


class PocExtension(NamedTuple):
    poc_reset_idc: int = 0
    poc_reset_period_id: int = 0
    full_poc_reset_flag: int = 0
    poc_lsb_val: int = 0
    poc_msb_cycle_val: int | None = None


def read_reference_layers(
    r: SyntaxReader, layer: Layer, candidates: list[Dependency], temporal_id: int
) -> list[Layer]:
    """The layers of RefPicLayerId."""
    serving = [candidate for candidate in candidates if candidate.serves(temporal_id)]
    if layer.vps.default_ref_layers_active_flag or not candidates:
        chosen = serving
    elif not r.flag("inter_layer_pred_enabled_flag"):
        chosen = []
    else:
        count = 1
        if not layer.vps.max_one_active_ref_layer_flag:
            count += r.index("num_inter_layer_ref_pics_minus1", len(candidates))
        chosen = candidates if serving else []
        if chosen and count != len(candidates):
            places = [
                r.index("inter_layer_pred_layer_idc", len(chosen), (i,)) for i in range(count)
            ]
            chosen = [candidates[place] for place in places]
    r.derive("NumActiveRefLayerPics", len(chosen))
    for i, dependency in enumerate(chosen):
        r.derive("RefPicLayerId", dependency.layer.id, at=(i,))
    return [dependency.layer for dependency in chosen]


def inter_layer_sets(layer: Layer, references: list[Layer]) -> tuple[tuple[int, ...], ...]:
    """Clause G.8.1.3: set 0 has the views on the base view's side of this one, set 1 the others."""
    own, base = layer.view_id, layer.vps.layers[0].view_id
    sets: tuple[list[int], list[int]] = ([], [])
    for other in references:
        inwards = own <= min(base, other.view_id) or own >= max(base, other.view_id)
        sets[not inwards].append(other.id)
    return tuple(map(tuple, sets))


def read_poc_extension(
    r: SyntaxReader, nal: NalHeader, layer: Layer, may_reset: int, poc_lsb_bits: int
) -> PocExtension:
    """From a slice segment header extension that is not empty."""
    idc = r.u(2, "poc_reset_idc", when=may_reset)
    period = r.u(6, "poc_reset_period_id") if idc else 0
    full, lsb = (
        (r.flag("full_poc_reset_flag"), r.u(poc_lsb_bits, "poc_lsb_val")) if idc == 3 else (0, 0)
    )
    aligned = layer.vps.vps_poc_lsb_aligned_flag
    required = nal.is_irap and not nal.is_idr and not (aligned and layer.direct)
    cycle = None
    if r.flag("poc_msb_cycle_val_present_flag", (), aligned and not required, int(required)):
        cycle = r.ue("poc_msb_cycle_val", 2 ** (32 - poc_lsb_bits))
    return PocExtension(idc, period, full, lsb, cycle)
