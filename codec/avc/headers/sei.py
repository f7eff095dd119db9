"""The SEI messages of Annex D. Those without a reader are named, and shown as bytes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from codec.avc.headers.reference_commands import read_marking
from codec.avc.headers.sps import Sps
from codec.errors import StreamError
from codec.sei.clock import read_clock_time
from codec.sei.common import COMMON_MESSAGES
from codec.sei.display import display_messages
from codec.sei.messages import Message, Messages
from codec.syntax import SyntaxReader

RECOVERY_POINT = "recovery point"
# Table D-1: what pic_struct means, and NumClockTS.
PICTURE_STRUCTURES = (
    ("frame", 1),
    ("top field", 1),
    ("bottom field", 1),
    ("top field, bottom field", 2),
    ("bottom field, top field", 2),
    ("top field, bottom field, top field again", 3),
    ("bottom field, top field, bottom field again", 3),
    ("frame, doubled", 2),
    ("frame, tripled", 3),
)
NAMED_ONLY = {
    8: "spare_pic",
    11: "sub_seq_layer_characteristics",
    12: "sub_seq_characteristics",
    18: "motion_constrained_slice_group_set",
    22: "post_filter_hint",
    23: "tone_mapping_info",
    24: "scalability_info",
    25: "sub_pic_scalable_layer",
    26: "non_required_layer_rep",
    27: "priority_layer_info",
    28: "layers_not_present",
    29: "layer_dependency_change",
    30: "scalable_nesting",
    31: "base_layer_temporal_hrd",
    32: "quality_layer_integrity_check",
    33: "redundant_pic_property",
    34: "tl0_dep_rep_index",
    35: "tl_switching_point",
    36: "parallel_decoding_info",
    37: "mvc_scalable_nesting",
    38: "view_scalability_info",
    39: "multiview_scene_info",
    40: "multiview_acquisition_info",
    41: "non_required_view_component",
    42: "view_dependency_change",
    43: "operation_points_not_present",
    44: "base_view_temporal_hrd",
    46: "multiview_view_position",
    56: "green_metadata",
    142: "colour_remapping_info",
    150: "equirectangular_projection",
    151: "cubemap_projection",
    154: "sphere_rotation",
    155: "regionwise_packing",
    156: "omni_viewport",
    200: "sei_manifest",
    201: "sei_prefix_indication",
    202: "annotated_regions",
    205: "shutter_interval_info",
}


@dataclass(slots=True)
class SeiContext:
    """What the messages depend on, and what they tell the buffer model."""

    active: Sps | None
    known: Mapping[int, Sps]
    initial_delays: dict[str, tuple[int, int]] = field(default_factory=dict)  # by schedule
    removal_delay: int | None = None

    @property
    def sps(self) -> Sps:
        if not self.active:
            raise StreamError("no SPS is active, and the message cannot be read without one")
        return self.active


def _read_buffering_period(r: SyntaxReader, context: SeiContext) -> None:
    sps = context.known.get(r.ue("seq_parameter_set_id", 31)) or context.sps
    for kind, hrd in sps.vui.hrds:
        with r.structure(kind + "_initial_delays"):
            for i in range(len(hrd.schedules)):
                context.initial_delays[f"{kind.upper()} {i}"] = (
                    r.u(hrd.initial_delay_length, "initial_cpb_removal_delay", at=(i,)),
                    r.u(hrd.initial_delay_length, "initial_cpb_removal_delay_offset", at=(i,)),
                )


def _read_pic_timing(r: SyntaxReader, context: SeiContext) -> None:
    vui = context.sps.vui
    time_offset_length = 24
    for _, hrd in vui.hrds[:1]:
        context.removal_delay = r.u(hrd.removal_delay_length, "cpb_removal_delay")
        r.u(hrd.output_delay_length, "dpb_output_delay")
        time_offset_length = hrd.time_offset_length
    if not vui.pic_struct_present_flag:
        return
    name, stamps = PICTURE_STRUCTURES[r.u(4, "pic_struct", len(PICTURE_STRUCTURES) - 1)]
    r.explain(name)
    summary = [name]
    for i in range(stamps):
        if r.flag("clock_timestamp_flag", (i,)):
            r.u(2, "ct_type", at=(i,))
            r.flag("nuit_field_based_flag", (i,))
            summary.append(read_clock_time(r, 8, (i,)))
            if time_offset_length:
                r.i(time_offset_length, "time_offset", (i,))
    r.summarise("; ".join(summary))


def _read_recovery_point(r: SyntaxReader) -> None:
    frames = r.ue("recovery_frame_cnt", 65535)
    r.flag("exact_match_flag")
    r.flag("broken_link_flag")
    r.u(2, "changing_slice_group_idc")
    r.summarise(f"after {frames} frames" if frames else "at once")


def _read_marking_repetition(r: SyntaxReader, context: SeiContext) -> None:
    was_idr = r.flag("original_idr_flag")
    r.ue("original_frame_num")
    if not context.sps.frame_mbs_only_flag and r.flag("original_field_pic_flag"):
        r.flag("original_bottom_field_flag")
    read_marking(r, was_idr)


def _read_scene_info(r: SyntaxReader) -> None:
    if r.flag("scene_info_present_flag"):
        r.ue("scene_id")
        if r.ue("scene_transition_type") > 3:
            r.ue("second_scene_id")


def _read_sub_seq_info(r: SyntaxReader) -> None:
    r.ue("sub_seq_layer_num")
    r.ue("sub_seq_id")
    r.flag("first_ref_pic_flag")
    r.flag("leading_non_ref_pic_flag")
    r.flag("last_pic_flag")
    if r.flag("sub_seq_frame_num_flag"):
        r.ue("sub_seq_frame_num")


def _read_deblocking_preference(r: SyntaxReader) -> None:
    if not r.flag("deblocking_display_preference_cancel_flag"):
        r.flag("display_prior_to_deblocking_preferred_flag")
        r.flag("dec_frame_buffering_constraint_flag")
        r.ue("deblocking_display_preference_repetition_period")


def _read_stereo_video_info(r: SyntaxReader) -> None:
    if r.flag("field_views_flag"):
        r.flag("top_field_is_left_view_flag")
    else:
        r.flag("current_frame_is_left_view_flag")
        r.flag("next_frame_is_second_view_flag")
    r.flag("left_view_self_contained_flag")
    r.flag("right_view_self_contained_flag")


def _read_repetition_period(r: SyntaxReader, message: str) -> None:
    r.ue(message + "_repetition_period")
    if message == "display_orientation":
        r.flag("display_orientation_extension_flag")


def _of_numbers(name: str, *elements: str) -> Message:
    """A message of ue(v) elements alone."""
    return Message(name, name.replace("_", " "), lambda r: [r.ue(each) for each in elements])


MESSAGES: Messages = {
    **{number: Message(name, name.replace("_", " ")) for number, name in NAMED_ONLY.items()},
    **COMMON_MESSAGES,
    **display_messages(_read_repetition_period, "frame_packing_arrangement_extension_flag"),
    0: Message("buffering_period", "buffering period", _read_buffering_period, True),
    1: Message("pic_timing", "picture timing", _read_pic_timing, True),
    6: Message("recovery_point", RECOVERY_POINT, _read_recovery_point),
    7: Message(
        "dec_ref_pic_marking_repetition", "marking repeated", _read_marking_repetition, True
    ),
    9: Message("scene_info", "scene information", _read_scene_info),
    10: Message("sub_seq_info", "sub-sequence information", _read_sub_seq_info),
    13: _of_numbers("full_frame_freeze", "full_frame_freeze_repetition_period"),
    14: _of_numbers("full_frame_freeze_release"),
    15: _of_numbers("full_frame_snapshot", "snapshot_id"),
    16: _of_numbers(
        "progressive_refinement_segment_start",
        "progressive_refinement_id",
        "num_refinement_steps_minus1",
    ),
    17: _of_numbers("progressive_refinement_segment_end", "progressive_refinement_id"),
    20: Message(
        "deblocking_filter_display_preference", "deblocking preference", _read_deblocking_preference
    ),
    21: Message("stereo_video_info", "stereo video", _read_stereo_video_info),
}
