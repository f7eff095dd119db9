"""For each rule of `check`, streams that break it."""

from unittest import mock

import numpy as np

from codec.hevc.headers.nal import NalType
from tests.header_writer import parameter_sets, picture, u, ue, unit
from tests.peer import encode, slice_places, split_units, unit_type
from tests.stream_editor import edited, first_slice

SIZE = (72, 64)
HRD = "vbv-maxrate=60:vbv-bufsize=60:hrd=1"
IDR, TRAIL = picture(NalType.IDR_W_RADL), NalType.TRAIL_R


def plain(settings=""):
    return encode(settings, 5, SIZE)


def wavefronts():
    return encode("ctu=16:wpp=1:pools=2:slices=2", 3, (192, 160))


def with_units(change, settings=""):
    units = split_units(plain(settings))
    return b"".join(b"\0" + each for each in change(units, slice_places(units)))


def by_hand(*pictures, **options):
    return parameter_sets(**options) + b"".join(pictures)


def with_tiles(columns, rows):
    layout = ue(columns - 1) + ue(rows - 1) + "11"
    return edited(wavefronts(), tiles_enabled_flag=1, entropy_coding_sync_enabled_flag="1" + layout)


def starting_inside_a_row():
    """Three CTUs to a row's end, then three of a picture that had no row above them either."""
    settings = "ctu=32:min-cu-size=32:sao=0:aq-mode=0:qp=40:hash=0:wpp=1:pools=2"
    stream = edited(
        encode(settings, 1, (96, 64)),
        pic_width_in_luma_samples=ue(160),
        first_slice_segment_in_pic_flag=0,
        slice_pic_parameter_set_id=ue(0) + u(4, 2),
    )
    (two_rows, start), (one_row, other_start) = map(
        first_slice, (stream, encode(settings, 1, (96, 32)))
    )
    end = start + two_rows.root.value_of("entry_point_offset_minus1") + 1
    return stream.replace(two_rows.stored, two_rows.stored[:end] + one_row.stored[other_start:])


def many_bins_in_few_bytes():
    """x265 writes no cabac_zero_words, and a faint checkerboard's bins are all predictable."""
    board = np.dstack([128 + np.indices((128, 128)).sum(0).astype(np.uint8) % 2 * 2] * 3)
    with mock.patch("tests.peer.scene", return_value=board):
        return encode.__wrapped__("lossless=1", 1, (128, 128), "gray")


def with_17_slices():
    later = edited(
        plain(), first_slice_segment_in_pic_flag=0, slice_pic_parameter_set_id=ue(0) + "1"
    )
    return with_units(lambda units, _: units[:4] + split_units(later)[3:4] * 16)


def without_picture_1(settings=""):
    return with_units(lambda units, at: units[: at[1]] + units[at[2] :], settings)


def inserted(place, extra):
    return with_units(lambda units, _: [*units[:place], extra, *units[place:]])


def rate_of(pictures_a_second, stream):
    return edited(stream, vui_time_scale=pictures_a_second, vui_num_units_in_tick=1)


# The rule, a part of its message, and the stream.
BROKEN = [
    (
        "decoding",
        "slice_qp_delta is 100, but must be",
        lambda: edited(plain(), 1, slice_qp_delta=ue(199)),
    ),
    ("decoding", "PPS 3 is missing", lambda: edited(plain(), 1, slice_pic_parameter_set_id=ue(3))),
    ("decoding", "is missing: POC 4", without_picture_1),
    (
        "decoding",
        "bits follow the last",
        lambda: with_units(lambda units, at: [*units[:3], units[3] + b"\x81"]),
    ),
    ("picture-hash", "the samples give", lambda: plain()[:-5] + b"\x12\x34\x56\x78\x80"),
    ("doubt", "predicted from missing", lambda: without_picture_1("hash=0:bframes=0:ref=1")),
    ("unchecked", "no picture has a hash", lambda: plain("hash=0")),
    ("emulation", "holds the bytes 00 00 02", lambda: plain() + b"\0\0\1\x60\1\7\0\0\2\7"),
    ("start-code", "VPS_NUT has 3 bytes", lambda: b"".join(split_units(plain()))),
    ("reserved", "nal_unit_type is 41", lambda: plain() + unit(41, "1")),
    ("nal-order", "AUD_NUT follows PPS_NUT", lambda: inserted(3, unit(35, "010"))),
    ("nal-order", "FD_NUT comes before", lambda: inserted(3, unit(38, ""))),
    (
        "temporal-id",
        "is 2, but must be 1 in IDR",
        lambda: by_hand(picture(NalType.IDR_N_LP, temporal_id=1)),
    ),
    ("temporal-id", "with this SPS", lambda: by_hand(IDR, picture(TRAIL, 1, temporal_id=1))),
    ("parameter-set", "VPS 0 is missing", lambda: with_units(lambda units, _: units[1:])),
    (
        "range",
        "is 65,534, but must be 65,535",
        lambda: edited(plain(), vps_reserved_0xffff_16bits=0xFFFE),
    ),
    ("range", "init_qp_minus26 is -27", lambda: edited(plain(), init_qp_minus26=ue(54))),
    ("range", "with one tile column", lambda: with_tiles(1, 1)),
    ("range", "by vps_max_num_reorder", lambda: edited(plain(), vps_max_num_reorder_pics=ue(0))),
    ("range", "pic_type is 0, but must be 1 to 2", lambda: edited(plain("aud=1"), 1, pic_type=0)),
    ("leading-picture", "no such leading", lambda: by_hand(IDR, picture(NalType.RASL_R, -1))),
    ("leading-picture", "only RADL and RASL", lambda: by_hand(IDR, picture(TRAIL, -1))),
    ("leading-picture", "must be output before", lambda: by_hand(IDR, picture(NalType.RADL_R, 1))),
    (
        "leading-picture",
        "follows a trailing",
        lambda: by_hand(IDR, picture(TRAIL, 1), picture(NalType.RADL_R, -1)),
    ),
    (
        "reference",
        "is TRAIL_N",
        lambda: by_hand(IDR, picture(NalType.TRAIL_N, 1), picture(TRAIL, 2, [1])),
    ),
    (
        "reference",
        "has TemporalId 1",
        lambda: by_hand(IDR, picture(TRAIL, 1, temporal_id=1), picture(TRAIL, 2, [1])),
    ),
    (
        "poc",
        "its POC is 1, but must differ",
        lambda: by_hand(IDR, picture(TRAIL, 1), picture(TRAIL, 1)),
    ),
    (
        "sps-change",
        "differs from that of picture 0",
        lambda: by_hand(IDR) + by_hand(picture(TRAIL, 1), reorder=1),
    ),
    (
        "reordering",
        "is 0, but must be at least 1",
        lambda: by_hand(IDR, picture(TRAIL, 2), picture(TRAIL, 1)),
    ),
    (
        "dpb",
        "is 0, but must be at least 1",
        lambda: by_hand(IDR, picture(TRAIL, 1, [0]), buffering=1),
    ),
    ("dpb", "is 6, but must be 0 to 5", lambda: by_hand(IDR, buffering=7, width=512)),
    (
        "slice-header",
        "as in the picture's first",
        lambda: edited(wavefronts(), 1, no_output_of_prior_pics_flag=1),
    ),
    (
        "slice-header",
        "slice_type is 1, but must be 2",
        lambda: by_hand(IDR, picture(NalType.CRA_NUT, 1, [0])),
    ),
    (
        "entry-point",
        "entry_point_offset_minus1[0] is 3, but",
        lambda: edited(wavefronts(), entry_point_offset_minus1=3),
    ),
    ("slice-extent", "starts inside a row", starting_inside_a_row),
    (
        "profile",
        "bit_depth_luma_minus8 is 2, but must be 0",
        lambda: edited(encode("", 1, SIZE, "yuv420p10le"), 1, general_profile_idc=1),
    ),
    (
        "profile",
        "chroma_format_idc is 3",
        lambda: edited(encode("", 1, SIZE, "yuv444p"), 1, general_max_422chroma_constraint_flag=1),
    ),
    ("profile", "must be IDR, CRA or BLA", lambda: edited(plain(), 1, general_profile_idc=3)),
    ("profile", "ColumnWidthInLumaSamples is 96", lambda: with_tiles(2, 1)),
    ("profile", "must be 0 with tiles", lambda: with_tiles(2, 1)),
    (
        "ctu-bits",
        "5/3 of RawCtuBits",
        lambda: edited(
            encode("lossless=1:ctu=16:sao=0", 1, SIZE, "gray12le"), bit_depth_luma_minus8=ue(0)
        ),
    ),
    ("bins", "BinCountsInNalUnits is", many_bins_in_few_bytes),
    ("level", "general_tier_flag is 1", lambda: edited(plain(), 1, general_tier_flag=1)),
    (
        "level",
        "CtbSizeY is 16, but must be 32 to 64",
        lambda: edited(wavefronts(), 1, general_level_idc=150),
    ),
    ("level", "general_level_idc is 31", lambda: edited(plain(), 1, general_level_idc=31)),
    ("picture-size", "is 37,376, but must be 0 to 36,864", lambda: by_hand(IDR, width=584)),
    ("tiles", "num_tile_rows_minus1 is 1, but must be 0", lambda: with_tiles(1, 2)),
    ("slices", "has 17 slice segments, but may have 16", with_17_slices),
    ("sample-rate", "5 ms after the picture before", lambda: rate_of(200, plain())),
    (
        "compression-ratio",
        "allows 3,456",
        lambda: edited(encode("lossless=1", 1, SIZE), 1, general_level_idc=30),
    ),
    ("cpb-size", "holds 350,000", lambda: inserted(4, unit(38, "1" * 360_000))),
    (
        "bit-rate",
        "the largest of level 1",
        lambda: with_units(
            lambda units, at: [
                each + unit(38, "1" * 100_000) * (unit_type(each) < 32) for each in units
            ]
        ),
    ),
    ("bit-rate", "allows 140,800", lambda: edited(plain(HRD), bit_rate_scale=8)),
    ("cpb-underflow", "have arrived", lambda: edited(plain(HRD), bit_rate_value_minus1=ue(0))),
    ("cpb-overflow", "has room for", lambda: edited(plain(HRD), cpb_size_value_minus1=ue(0))),
    (
        "buffering-period",
        "to fit the buffer",
        lambda: edited(plain(HRD), cpb_size_value_minus1=ue(0)),
    ),
]
