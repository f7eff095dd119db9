"""The screen content coding extensions of SPS and PPS (clauses 7.3.2.2.3 and 7.3.2.3.3)."""

from collections.abc import Sequence

from codec.errors import StreamError, require_range
from codec.syntax import SyntaxReader, structure

# The limits of every screen content profile.
MAX_PALETTE_SIZE = 63
MAX_PREDICTOR_SIZE = 128
Palette = tuple[tuple[int, ...], ...]  # by [component][entry]


class SpsScreenContent:
    sps_curr_pic_ref_enabled_flag = 0
    palette_mode_enabled_flag = 0
    palette_max_size = 0
    PaletteMaxPredictorSize = 0
    sps_palette_predictor_initializer: Palette = ()
    motion_vector_resolution_control_idc = 0
    intra_boundary_filtering_disabled_flag = 0


class PpsScreenContent:
    pps_curr_pic_ref_enabled_flag = 0
    residual_adaptive_colour_transform_enabled_flag = 0
    pps_slice_act_qp_offsets_present_flag = 0
    PpsActQpOffsetY = -5
    PpsActQpOffsetCb = -5
    PpsActQpOffsetCr = -3
    pps_palette_predictor_initializer: Palette | None = None  # None: those of the SPS apply
    palette_entry_depths: tuple[int, ...] = ()


@structure("sps_scc_extension")
def read_sps_scc_extension(r: SyntaxReader, sps: SpsScreenContent, depths: Sequence[int]) -> None:
    sps.sps_curr_pic_ref_enabled_flag = r.flag("sps_curr_pic_ref_enabled_flag")
    if r.flag("palette_mode_enabled_flag"):
        size = r.ue("palette_max_size", MAX_PALETTE_SIZE)
        room = size + r.ue("delta_palette_max_predictor_size", MAX_PREDICTOR_SIZE - size)
        r.derive("PaletteMaxPredictorSize", room)
        sps.palette_mode_enabled_flag = 1
        sps.palette_max_size, sps.PaletteMaxPredictorSize = size, room
        if r.flag("sps_palette_predictor_initializers_present_flag"):
            count = r.ue("sps_num_palette_predictor_initializers_minus1", room - 1) + 1
            sps.sps_palette_predictor_initializer = _read_palette(r, "sps_", count, depths)
    sps.motion_vector_resolution_control_idc = r.u(2, "motion_vector_resolution_control_idc", 2)
    sps.intra_boundary_filtering_disabled_flag = r.flag("intra_boundary_filtering_disabled_flag")


@structure("pps_scc_extension")
def read_pps_scc_extension(r: SyntaxReader, pps: PpsScreenContent) -> None:
    pps.pps_curr_pic_ref_enabled_flag = r.flag("pps_curr_pic_ref_enabled_flag")
    transformed = r.flag("residual_adaptive_colour_transform_enabled_flag")
    pps.residual_adaptive_colour_transform_enabled_flag = transformed
    if transformed:
        pps.pps_slice_act_qp_offsets_present_flag = r.flag("pps_slice_act_qp_offsets_present_flag")
        pps.PpsActQpOffsetY = r.se("pps_act_y_qp_offset_plus5", -7, 17) - 5
        pps.PpsActQpOffsetCb = r.se("pps_act_cb_qp_offset_plus5", -7, 17) - 5
        pps.PpsActQpOffsetCr = r.se("pps_act_cr_qp_offset_plus3", -9, 15) - 3
    if r.flag("pps_palette_predictor_initializers_present_flag"):
        depths = []
        if count := r.ue("pps_num_palette_predictor_initializers", MAX_PREDICTOR_SIZE):
            monochrome = r.flag("monochrome_palette_flag")
            depths = [r.ue("luma_bit_depth_entry_minus8", 8) + 8]
            if not monochrome:
                depths += [r.ue("chroma_bit_depth_entry_minus8", 8) + 8] * 2
        pps.pps_palette_predictor_initializer = _read_palette(r, "pps_", count, depths)
        pps.palette_entry_depths = tuple(depths)


def _read_palette(r: SyntaxReader, prefix: str, count: int, depths: Sequence[int]) -> Palette:
    with r.structure(prefix + "palette_predictor_initializers"):
        r.summarise(f"{count} entries")
        name = prefix + "palette_predictor_initializer"
        return tuple(
            tuple(r.u(depth, name, at=(component, i)) for i in range(count))
            for component, depth in enumerate(depths)
        )


def require_screen_content_fit(
    pps: PpsScreenContent, sps: SpsScreenContent, chroma_array_type: int, depths: tuple[int, ...]
) -> None:
    for name, high in (
        ("pps_curr_pic_ref_enabled_flag", sps.sps_curr_pic_ref_enabled_flag),
        ("residual_adaptive_colour_transform_enabled_flag", int(chroma_array_type == 3)),
    ):
        require_range(name, getattr(pps, name), 0, high)
    if palette := pps.pps_palette_predictor_initializer:
        name = "pps_num_palette_predictor_initializers"
        require_range(name, len(palette[0]), 0, sps.PaletteMaxPredictorSize)
        if pps.palette_entry_depths != depths:
            message = "the PPS's palette entries differ from the pictures in depth or components"
            raise StreamError(message, "luma_bit_depth_entry_minus8")
