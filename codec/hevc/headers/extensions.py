"""The extension flags of SPS and PPS, and the range extensions."""

from typing import NamedTuple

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
MAX_CHROMA_QP_OFFSETS = 6


class ExtensionFlags(NamedTuple):
    range_extension: int = 0
    multilayer: int = 0
    three_d: int = 0
    screen_content: int = 0
    future: int = 0


class SpsRangeExtension:
    transform_skip_rotation_enabled_flag = 0
    transform_skip_context_enabled_flag = 0
    implicit_rdpcm_enabled_flag = 0
    explicit_rdpcm_enabled_flag = 0
    extended_precision_processing_flag = 0
    intra_smoothing_disabled_flag = 0
    high_precision_offsets_enabled_flag = 0
    persistent_rice_adaptation_enabled_flag = 0
    cabac_bypass_alignment_enabled_flag = 0


class PpsRangeExtension:
    Log2MaxTransformSkipSize = 2
    cross_component_prediction_enabled_flag = 0
    chroma_qp_offset_list_enabled_flag = 0
    diff_cu_chroma_qp_offset_depth = 0
    chroma_qp_offset_list_len_minus1 = 0
    cb_qp_offset_list = (0,) * MAX_CHROMA_QP_OFFSETS
    cr_qp_offset_list = (0,) * MAX_CHROMA_QP_OFFSETS
    log2_sao_offset_scale_luma = 0
    log2_sao_offset_scale_chroma = 0


def read_sps_extensions(r: SyntaxReader, sps: SpsRangeExtension) -> ExtensionFlags:
    flags = _read_flags(r, "sps_")
    if flags.range_extension:
        for name in SPS_RANGE_FLAGS:
            setattr(sps, name, r.flag(name))
    if any(flags[1:]):
        r.extension_data("sps_extension_data_flag")
    return flags


def read_pps_extensions(
    r: SyntaxReader, pps: PpsRangeExtension, transform_skip_enabled_flag: int
) -> ExtensionFlags:
    flags = _read_flags(r, "pps_")
    if flags.range_extension:
        _read_pps_range_extension(r, pps, transform_skip_enabled_flag)
    if any(flags[1:]):
        r.extension_data("pps_extension_data_flag")
    return flags


def _read_flags(r: SyntaxReader, prefix: str) -> ExtensionFlags:
    if not r.flag(prefix + "extension_present_flag"):
        return ExtensionFlags()
    return ExtensionFlags(
        r.flag(prefix + "range_extension_flag"),
        r.flag(prefix + "multilayer_extension_flag"),
        r.flag(prefix + "3d_extension_flag"),
        r.flag(prefix + "scc_extension_flag"),
        r.u(4, prefix + "extension_4bits"),
    )


def _read_pps_range_extension(
    r: SyntaxReader, pps: PpsRangeExtension, transform_skip_enabled_flag: int
) -> None:
    if transform_skip_enabled_flag:
        pps.Log2MaxTransformSkipSize = r.ue("log2_max_transform_skip_block_size_minus2", 3) + 2
    pps.cross_component_prediction_enabled_flag = r.flag("cross_component_prediction_enabled_flag")
    pps.chroma_qp_offset_list_enabled_flag = r.flag("chroma_qp_offset_list_enabled_flag")
    if pps.chroma_qp_offset_list_enabled_flag:
        pps.diff_cu_chroma_qp_offset_depth = r.ue("diff_cu_chroma_qp_offset_depth", 3)
        last = r.ue("chroma_qp_offset_list_len_minus1", MAX_CHROMA_QP_OFFSETS - 1)
        cb, cr = list(pps.cb_qp_offset_list), list(pps.cr_qp_offset_list)
        for i in range(last + 1):
            cb[i] = r.se("cb_qp_offset_list", -12, 12, at=(i,))
            cr[i] = r.se("cr_qp_offset_list", -12, 12, at=(i,))
        pps.chroma_qp_offset_list_len_minus1 = last
        pps.cb_qp_offset_list, pps.cr_qp_offset_list = tuple(cb), tuple(cr)
    pps.log2_sao_offset_scale_luma = r.ue("log2_sao_offset_scale_luma", 6)
    pps.log2_sao_offset_scale_chroma = r.ue("log2_sao_offset_scale_chroma", 6)
