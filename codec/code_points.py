"""The names of the code points of ITU-T H.273, and of the VUI elements both standards have."""

from codec.meanings import Meanings

COLOUR_PRIMARIES = {
    1: "BT.709",
    2: "unspecified",
    4: "BT.470 System M",
    5: "BT.601 625 lines",
    6: "BT.601 525 lines",
    7: "SMPTE 240M",
    8: "generic film",
    9: "BT.2020",
    10: "CIE 1931 XYZ",
    11: "DCI-P3",
    12: "P3 D65",
    22: "EBU Tech. 3213-E",
}
TRANSFER_CHARACTERISTICS = {
    1: "BT.709",
    2: "unspecified",
    4: "gamma 2.2",
    5: "gamma 2.8",
    6: "BT.601",
    7: "SMPTE 240M",
    8: "linear",
    9: "logarithmic, 100:1",
    10: "logarithmic, 316:1",
    11: "xvYCC (IEC 61966-2-4)",
    12: "BT.1361",
    13: "sRGB (IEC 61966-2-1)",
    14: "BT.2020, 10 bits",
    15: "BT.2020, 12 bits",
    16: "PQ (SMPTE ST 2084)",
    17: "SMPTE ST 428-1",
    18: "HLG (ARIB STD-B67)",
}
MATRIX_COEFFICIENTS = {
    0: "identity (GBR)",
    1: "BT.709",
    2: "unspecified",
    4: "FCC",
    5: "BT.601 625 lines",
    6: "BT.601 525 lines",
    7: "SMPTE 240M",
    8: "YCgCo",
    9: "BT.2020, non-constant luminance",
    10: "BT.2020, constant luminance",
    11: "SMPTE ST 2085",
    12: "from the primaries, non-constant luminance",
    13: "from the primaries, constant luminance",
    14: "ICtCp",
    15: "IPT-C2",
    16: "YCgCo-Re",
    17: "YCgCo-Ro",
}
EXTENDED_SAR = 255
# fmt: off
ASPECT_RATIOS = dict(enumerate([
    (1, 1), (12, 11), (10, 11), (16, 11), (40, 33), (24, 11), (20, 11), (32, 11),
    (80, 33), (18, 11), (15, 11), (64, 33), (160, 99), (4, 3), (3, 2), (2, 1),
], start=1))
# fmt: on
VIDEO_FORMAT = "{component|PAL|NTSC|SECAM|MAC|unspecified}"
RANGE = "{limited|full} range"
CHROMA_FORMAT = "{4:0:0|4:2:0|4:2:2|4:4:4}"
CHROMA_LOCATION = "chroma sited {left|at the centre|top left|at the top|bottom left|at the bottom}"

VUI_MEANINGS: Meanings = {
    "aspect_ratio_idc": {
        0: "unspecified",
        EXTENDED_SAR: "given by sar_width and sar_height",
        **{idc: f"samples of {width}:{height}" for idc, (width, height) in ASPECT_RATIOS.items()},
    },
    "sar_width": "the relative width of a sample",
    "sar_height": "the relative height of a sample",
    "overscan_appropriate_flag": "the edges {must be shown|may be cropped by overscan}",
    "video_format": VIDEO_FORMAT,
    "video_full_range_flag": RANGE,
    "colour_primaries": COLOUR_PRIMARIES,
    "transfer_characteristics": TRANSFER_CHARACTERISTICS,
    "matrix_coeffs": MATRIX_COEFFICIENTS,
    "matrix_coefficients": MATRIX_COEFFICIENTS,
    "chroma_sample_loc_type_top_field": CHROMA_LOCATION,
    "chroma_sample_loc_type_bottom_field": CHROMA_LOCATION,
    "motion_vectors_over_pic_boundaries_flag": "vectors {do not|may} point outside the picture",
    "max_bytes_per_pic_denom": lambda n: f"at most 1/{n} of the raw size" if n else "no limit",
    "log2_max_mv_length_horizontal": "vectors span less than {} quarter samples",
    "log2_max_mv_length_vertical": "vectors span less than {} quarter samples",
    "cbr_flag": "{variable|constant} bit rate",
    "low_delay_hrd_flag": "a large picture {may not|may} leave the CPB late",
    "cpb_cnt_minus1": "{} delivery schedule(s)",
    "bit_rate_scale": lambda scale: f"bit rates count in {64 << scale} bit/s",
    "cpb_size_scale": lambda scale: f"CPB sizes count in {16 << scale} bits",
    "initial_cpb_removal_delay_length_minus1": "{} bits",
    "dpb_output_delay_length_minus1": "{} bits",
}
