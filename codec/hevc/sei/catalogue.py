"""HEVC's SEI messages by payloadType (clause D.2.1). Those without a reader show as bytes."""

from codec.hevc.headers.nal import NalType
from codec.hevc.sei import layers, pictures, timing
from codec.sei.common import COMMON_MESSAGES
from codec.sei.display import display_messages
from codec.sei.messages import Message, Messages

RECOVERY_POINT = "recovery point"
# fmt: off
PREFIX_MESSAGES: Messages = {
    **COMMON_MESSAGES,
    **display_messages(lambda r, name: r.flag(name + "_persistence_flag"),
                       "upsampled_aspect_ratio_flag"),
    0: Message("buffering_period", "buffering period", timing.buffering_period, True),
    1: Message("pic_timing", "picture timing", timing.pic_timing, True),
    6: Message("recovery_point", RECOVERY_POINT, timing.recovery_point),
    9: Message("scene_info", "scene", pictures.scene_info),
    15: Message("picture_snapshot", "snapshot", lambda r: r.ue("snapshot_id")),
    16: Message("progressive_refinement_segment_start", "start of refinement"),
    17: Message("progressive_refinement_segment_end", "end of refinement"),
    22: Message("post_filter_hint", "post-filter hint"),
    23: Message("tone_mapping_info", "tone mapping", pictures.tone_mapping_info),
    56: Message("green_metadata", "green metadata"),
    128: Message("structure_of_pictures_info", "structure of pictures",
                 timing.structure_of_pictures_info),
    129: Message("active_parameter_sets", "active parameter sets",
                 pictures.active_parameter_sets, True),
    130: Message("decoding_unit_info", "decoding unit", timing.decoding_unit_info, True),
    131: Message("temporal_sub_layer_zero_idx", "sub-layer zero index",
                 pictures.temporal_sub_layer_zero_idx),
    133: Message("scalable_nesting", "scalable nesting", layers.scalable_nesting, True),
    134: Message("region_refresh_info", "region refresh",
                 lambda r: r.flag("refreshed_region_flag")),
    135: Message("no_display", "no display"),
    136: Message("time_code", "time code", timing.time_code),
    138: Message("segmented_rect_frame_packing_arrangement", "segmented frame packing"),
    139: Message("temporal_motion_constrained_tile_sets", "motion-constrained tile sets",
                 pictures.temporal_motion_constrained_tile_sets),
    140: Message("chroma_resampling_filter_hint", "chroma resampling hint"),
    141: Message("knee_function_info", "knee function", pictures.knee_function_info),
    142: Message("colour_remapping_info", "colour remapping", pictures.colour_remapping_info),
    143: Message("deinterlaced_field_identification", "deinterlaced field",
                 lambda r: r.flag("deinterlaced_picture_source_parity_flag")),
    145: Message("dependent_rap_indication", "dependent random access point"),
    146: Message("coded_region_completion", "coded region completion"),
    150: Message("equirectangular_projection", "equirectangular projection",
                 pictures.equirectangular_projection),
    151: Message("cubemap_projection", "cubemap projection"),
    154: Message("sphere_rotation", "sphere rotation"),
    155: Message("regionwise_packing", "region-wise packing"),
    156: Message("omni_viewport", "viewport"),
    157: Message("regional_nesting", "regional nesting"),
    158: Message("mcts_extraction_info_sets", "tile set extraction"),
    159: Message("mcts_extraction_info_nesting", "tile set extraction nesting"),
    160: Message("layers_not_present", "layers not present", layers.layers_not_present, True),
    161: Message("inter_layer_constrained_tile_sets", "inter-layer constrained tile sets",
                 layers.inter_layer_constrained_tile_sets),
    162: Message("bsp_nesting", "partition nesting", layers.bsp_nesting, True),
    163: Message("bsp_initial_arrival_time", "partition arrival time",
                 timing.bsp_initial_arrival_time, True),
    164: Message("sub_bitstream_property", "sub-bitstream property", layers.sub_bitstream_property),
    165: Message("alpha_channel_info", "alpha channel", layers.alpha_channel_info),
    166: Message("overlay_info", "overlays"),
    167: Message("temporal_mv_prediction_constraints", "temporal prediction constraints",
                 layers.temporal_mv_prediction_constraints),
    168: Message("frame_field_info", "frame or field", timing.frame_field_info),
    176: Message("three_dimensional_reference_displays_info", "stereo display",
                 layers.reference_displays_info),
    177: Message("depth_representation_info", "depth representation",
                 layers.depth_representation_info),
    178: Message("multiview_scene_info", "multiview scene", layers.multiview_scene_info),
    179: Message("multiview_acquisition_info", "multiview cameras",
                 layers.multiview_acquisition_info, True),
    180: Message("multiview_view_position", "view positions", layers.multiview_view_position),
    181: Message("alternative_depth_info", "alternative depth"),
}
# fmt: on
SUFFIX_MESSAGES: Messages = {
    **{payload_type: PREFIX_MESSAGES[payload_type] for payload_type in (3, 4, 5, 17, 22, 146)},
    132: Message("decoded_picture_hash", "picture hash", pictures.decoded_picture_hash, True),
}
MESSAGES = {
    NalType.PREFIX_SEI_NUT.value: PREFIX_MESSAGES,
    NalType.SUFFIX_SEI_NUT.value: SUFFIX_MESSAGES,
}
