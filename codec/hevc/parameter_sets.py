"""The parameter sets received so far, and their activation by a slice."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from codec.errors import StreamError, require_range
from codec.hevc.headers.nal import PARAMETER_SET_NAMES, NalHeader, NalType
from codec.hevc.headers.pps import Pps, require_fit
from codec.hevc.headers.screen_content import PpsScreenContent
from codec.hevc.headers.sps import Sps
from codec.hevc.headers.units import read_parameter_set
from codec.hevc.headers.vps import layered_vps
from codec.hevc.layers.layer import Layer, Vps
from codec.late_start import MissingSetError
from codec.picture import SequenceInfo
from codec.syntax import SyntaxReader

ID_ELEMENTS = {
    NalType.VPS_NUT.value: "vps_video_parameter_set_id",
    NalType.SPS_NUT.value: "sps_seq_parameter_set_id",
    NalType.PPS_NUT.value: "pps_pic_parameter_set_id",
}


class Received(NamedTuple):
    nal: NalHeader
    content: Any  # a Vps, an Sps or a Pps
    data: bytes
    faults: list[StreamError]

    @property
    def key(self) -> tuple[int, int]:
        return self.nal.type, getattr(self.content, ID_ELEMENTS[self.nal.type])

    @property
    def name(self) -> str:
        return f"{PARAMETER_SET_NAMES[self.nal.type]} {self.key[1]}"


@dataclass(frozen=True, eq=False)
class ParameterSets:
    """Never changed, so that each unit can keep the sets as they were when it came."""

    # By type and id, the latest of each layer, latest first: a layer does not see those above it.
    _sets: Mapping[tuple[int, int], tuple[Received, ...]] = field(default_factory=dict)

    @cached_property
    def vps(self) -> dict[int, Vps]:
        found = {key[1]: self.find(*key, 0) for key in self._sets if key[0] == NalType.VPS_NUT}
        return {vps_id: vps for vps_id, vps in found.items() if vps}

    def read(self, r: SyntaxReader, nal: NalHeader) -> Received:
        """A repeated set is not read again, unless it depends on a VPS that may have changed."""
        for entries in self._sets.values():
            for entry in entries:
                if entry.data == r.data and not (nal.layer and nal.type == NalType.SPS_NUT):
                    return entry
        return Received(nal, read_parameter_set(r, nal, self.vps), r.data, r.faults)

    def including(self, received: Received) -> "ParameterSets":
        entries = self._sets.get(received.key, ())
        if entries and entries[0] is received:
            return self
        others = (entry for entry in entries if entry.nal.layer != received.nal.layer)
        return replace(self, _sets={**self._sets, received.key: (received, *others)})

    def find(self, nal_unit_type: int, set_id: int, layer: int) -> Any:
        entries = self._sets.get((nal_unit_type, set_id), ())
        return next((entry.content for entry in entries if entry.nal.layer <= layer), None)

    def activate(self, pps_id: int, layer: int = 0) -> tuple[Sps, Pps]:
        pps = self.find(NalType.PPS_NUT, pps_id, layer)
        if not pps:
            raise MissingSetError(f"PPS {pps_id}", "slice_pic_parameter_set_id")
        return self.paired(pps, layer)

    def paired(self, pps: Pps, layer: int) -> tuple[Sps, Pps]:
        """The PPS with its SPS, both as they apply in this layer."""
        sps_id = pps.pps_seq_parameter_set_id
        sps = self.find(NalType.SPS_NUT, sps_id, layer)
        if not sps:
            raise MissingSetError(f"SPS {sps_id}", "pps_seq_parameter_set_id")
        vps_id = sps.sps_video_parameter_set_id
        vps = self.vps.get(vps_id)
        if layer and not vps:
            raise MissingSetError(f"VPS {vps_id}", "sps_video_parameter_set_id")
        if layer and layer not in layered_vps(self.vps, vps_id).layers:
            raise StreamError(f"VPS {vps_id} does not declare layer {layer}", "nuh_layer_id")
        return _fitted(sps, pps, vps.layers.get(layer) if vps and vps.declared_layers else None)

    def describe(self, sps: Sps) -> SequenceInfo:
        return _describe(sps, self.vps.get(sps.sps_video_parameter_set_id))


@lru_cache(maxsize=64)
def _fitted(sps: Sps, pps: Pps, layer: Layer | None) -> tuple[Sps, Pps]:
    if layer:
        sps = _for_layer(sps, layer)
    if pps.extensions.screen_content and not sps.extensions.screen_content:
        pps = copy(pps)  # What looked like that extension was reserved data.
        for name in vars(pps).keys() & vars(PpsScreenContent).keys():
            delattr(pps, name)
    require_fit(pps, sps)
    return sps, pps


@lru_cache(maxsize=64)
def _for_layer(signalled: Sps, layer: Layer) -> Sps:
    """Clause F.7.4.3.2.1: the VPS overrules an SPS of the base layer, and completes others."""
    sps = copy(signalled)
    sps.layer = layer
    if not layer.id or (sps.nuh_layer_id and not sps.MultiLayerExtSpsFlag):
        return sps
    formats, chosen = layer.vps.rep_formats, sps.sps_rep_format_idx
    if chosen is None:
        sps.take_format(layer.rep_format)
    else:
        sps.take_format(formats[require_range("sps_rep_format_idx", chosen, 0, len(formats) - 1)])
    sps.fit_blocks()
    sps.profile_tier_level, sps.ordering = layer.profile_tier_level, layer.ordering
    require_range("PcmBitDepthY", sps.PcmBitDepthY, 0, sps.BitDepthY)
    require_range("PcmBitDepthC", sps.PcmBitDepthC, 0, sps.BitDepthC)
    if sps.sps_palette_predictor_initializer and (
        sps.format.bit_depths != signalled.format.bit_depths
    ):
        raise StreamError("the SPS's palette entries differ from the layer's pictures in depth")
    return sps


@lru_cache(maxsize=64)
def _describe(sps: Sps, vps: Vps | None) -> SequenceInfo:
    claim, colour = sps.profile_tier_level, sps.vui.colour
    if vps and sps.layer and sps.layer.id and (sps.MultiLayerExtSpsFlag or not sps.nuh_layer_id):
        colour = vps.colours.get(sps.layer.id, colour)
    return SequenceInfo(
        claim.profile,
        claim.tier,
        claim.level,
        sps.format,
        1 << sps.CtbLog2SizeY,
        colour,
        sps.vui.frame_rate or (vps.frame_rate if vps else None),
        bool(sps.vui.field_seq_flag),
        sps.vui.sample_aspect_ratio,
    )
