"""What a VPS declares: its layers, and how they depend on each other."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from codec.errors import StreamError
from codec.hevc.headers.formats import CodedFormat
from codec.hevc.headers.hrd import Hrd
from codec.hevc.headers.ordering import Ordering
from codec.hevc.headers.profile import ProfileTierLevel
from codec.picture import Colour, LayerInfo

DEPTH, VIEW, DEPENDENCY, AUXILIARY = range(4)  # the bits of scalability_mask_flag
AUXILIARY_KINDS = {1: "alpha", 2: "depth"}
PROFILE_3D_MAIN = 8
NOT_DECODED_3D = "it is coded with the tools of 3D-HEVC, of which only the base view is decoded"
EXTERNAL_BASE = "the VPS says that it is supplied apart from this stream, as an H.264 base layer is"
UNAVAILABLE_BASE = "the VPS says that it is not available"


@dataclass(eq=False)
class Dependency:
    layer: "Layer"
    max_tid_il_ref_pics_plus1: int = 7

    def serves(self, temporal_id: int) -> bool:
        """Whether pictures of this sub-layer may be predicted from that layer."""
        return self.layer.max_sub_layers_minus1 >= temporal_id and (
            temporal_id == 0 or self.max_tid_il_ref_pics_plus1 > temporal_id
        )


class Layer:
    rep_format: CodedFormat
    view_id = 0
    poc_lsb_not_present_flag = 0
    views_with_slice_cameras: tuple[int, ...] = ()  # in 3D-HEVC: cp_ref_voi, if slices have them

    def __init__(self, vps: "Vps", layer_id: int, dimensions: dict[int, int]) -> None:
        self.vps = vps
        self.id = layer_id  # nuh_layer_id
        self.dimensions = dimensions  # ScalabilityId, by the bit of the mask
        self.direct: list[Dependency] = []
        self.ancestors: set[int] = set()  # all that it is predicted from, directly or not
        self.max_sub_layers_minus1 = vps.max_sub_layers_minus1
        self.profile_tier_level, self.ordering = vps.profile_tier_level, vps.ordering

    @property
    def view_order(self) -> int:
        return self.dimensions.get(VIEW, 0)

    @property
    def is_depth(self) -> bool:
        return bool(self.dimensions.get(DEPTH))

    @property
    def absence(self) -> str:
        """Why the stream holds none of its pictures, if the VPS tells."""
        if self.id or (
            self.vps.vps_base_layer_internal_flag and self.vps.vps_base_layer_available_flag
        ):
            return ""
        return UNAVAILABLE_BASE if self.vps.vps_base_layer_internal_flag else EXTERNAL_BASE

    @property
    def role(self) -> str:
        words = ["base"] if self.id == 0 else []
        if any(layer.view_order for layer in self.vps.layers.values()):
            words.append(f"view {self.view_id}")
        if self.is_depth:
            words.append("depth")
        if auxiliary := self.dimensions.get(AUXILIARY):
            words.append(AUXILIARY_KINDS.get(auxiliary, f"auxiliary {auxiliary}"))
        if self.id and (self.dimensions.get(DEPENDENCY) or not words):
            words.append(self._enhancement())
        return ", ".join(words)

    def _enhancement(self) -> str:
        if not self.direct:
            return "independent"
        own, lower = self.rep_format.picture, self.direct[-1].layer.rep_format.picture
        kinds = ["spatial"] * ((own.width, own.height) != (lower.width, lower.height))
        kinds += ["bit-depth"] * (own.bit_depths[0] != lower.bit_depths[0])
        return f"{' and '.join(kinds) or 'quality'} enhancement"


@dataclass(eq=False)
class OutputLayerSet:
    layers: list[Layer]
    necessary: list[bool]
    outputs: list[bool]
    # BspSchedCnt by [partitioning scheme][sub-layer], and an HRD by scheme and partition.
    schedule_counts: list[list[int]] = field(default_factory=list)
    partition_hrds: dict[tuple[int, int], Hrd] = field(default_factory=dict)


class Vps:
    vps_video_parameter_set_id: int
    vps_base_layer_internal_flag: int
    vps_base_layer_available_flag: int
    layer_count: int  # MaxLayersMinus1 + 1
    max_sub_layers_minus1: int
    profile_tier_level: ProfileTierLevel
    ordering: Ordering
    frame_rate: Fraction | None = None
    extension_fault: StreamError | None = None
    default_ref_layers_active_flag = 0
    max_one_active_ref_layer_flag = 0
    vps_poc_lsb_aligned_flag = 0

    def __init__(self) -> None:
        self.layer_sets = [[0]]
        self.hrds: list[Hrd] = []
        self.hrd_of_layer_set: dict[int, Hrd] = {}
        # All the rest is from the extension; without a readable one, there are no layers.
        self.layers: dict[int, Layer] = {}
        self.rep_formats: list[CodedFormat] = []
        self.output_layer_sets: list[OutputLayerSet] = []
        self.colours: dict[int, Colour] = {}  # by layer

    @cached_property
    def declared_layers(self) -> tuple[LayerInfo, ...]:
        return tuple(map(_describe, self.layers.values())) if len(self.layers) > 1 else ()


def _describe(layer: Layer) -> LayerInfo:
    refusal = ""
    if layer.absence:
        refusal = f"it is not in the file: {layer.absence}"
    elif layer.id and layer.profile_tier_level.general_profile_idc == PROFILE_3D_MAIN:
        refusal = NOT_DECODED_3D
    return LayerInfo(layer.id, layer.role, tuple(d.layer.id for d in layer.direct), refusal)
