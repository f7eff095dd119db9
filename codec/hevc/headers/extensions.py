"""The extension flags of SPS and PPS, and which coding tools they switch on."""

from collections.abc import Callable

from codec.syntax import SyntaxReader

SPS_RANGE_FLAGS = (
    "transform_skip_rotation_enabled_flag",
    "transform_skip_context_enabled_flag",
    "implicit_rdpcm_enabled_flag",
    "explicit_rdpcm_enabled_flag",
    "extended_precision_processing_flag",
    "intra_smoothing_disabled_flag",
    "high_precision_offsets_enabled_flag",
    "persistent_rice_adaptation_enabled_flag",
    "cabac_bypass_alignment_enabled_flag",
)


def read_sps_extensions(r: SyntaxReader) -> tuple[str, ...]:
    """Gives the elements that switch on a tool beyond version 1 of the standard."""
    return _read_extensions(r, "sps_", lambda: [name for name in SPS_RANGE_FLAGS if r.flag(name)])


def read_pps_extensions(r: SyntaxReader, transform_skip_enabled_flag: int) -> tuple[str, ...]:
    """Gives the elements that switch on a tool beyond version 1 of the standard."""
    return _read_extensions(
        r, "pps_", lambda: _read_pps_range_extension(r, transform_skip_enabled_flag)
    )


def _read_extensions(
    r: SyntaxReader, prefix: str, read_range_extension: Callable[[], list[str]]
) -> tuple[str, ...]:
    if not r.flag(prefix + "extension_present_flag"):
        return ()
    range_extension = r.flag(prefix + "range_extension_flag")
    multilayer = r.flag(prefix + "multilayer_extension_flag")
    three_d = r.flag(prefix + "3d_extension_flag")
    screen_content = r.flag(prefix + "scc_extension_flag")
    future = r.u(4, prefix + "extension_4bits")
    tools = read_range_extension() if range_extension else []
    if screen_content:
        tools.append(prefix + "scc_extension_flag")
    if multilayer or three_d or screen_content or future:
        r.extension_data(prefix + "extension_data_flag")
    return tuple(tools)


def _read_pps_range_extension(r: SyntaxReader, transform_skip_enabled_flag: int) -> list[str]:
    tools = []
    if transform_skip_enabled_flag and r.ue("log2_max_transform_skip_block_size_minus2"):
        tools.append("log2_max_transform_skip_block_size_minus2")
    if r.flag("cross_component_prediction_enabled_flag"):
        tools.append("cross_component_prediction_enabled_flag")
    if r.flag("chroma_qp_offset_list_enabled_flag"):
        tools.append("chroma_qp_offset_list_enabled_flag")
        r.ue("diff_cu_chroma_qp_offset_depth")
        for i in range(r.ue("chroma_qp_offset_list_len_minus1", 5) + 1):
            r.se("cb_qp_offset_list", -12, 12, at=(i,))
            r.se("cr_qp_offset_list", -12, 12, at=(i,))
    scales = ("log2_sao_offset_scale_luma", "log2_sao_offset_scale_chroma")
    return tools + [name for name in scales if r.ue(name)]
