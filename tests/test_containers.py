"""A stream gives the same pictures in any wrapping, and the wrapping is described."""

import json

import numpy as np
import pytest

from analyzer import grids
from analyzer.compare.rate_distortion import measure
from analyzer.compare.stream_video import StreamVideo
from analyzer.timing import durations, stamps_of
from codec import bytestream
from tests.container_writer import (
    FILE_TYPE,
    box,
    fragment,
    heif,
    hvcc,
    length_prefixed,
    movie,
    mp4,
    muxed,
    sample_entry,
    samples_of,
    with_lengths,
    words,
)
from tests.layer_writer import two_layers
from tests.peer import encode, ffmpeg_samples, split_units, unit_type

SMALL, WIDE = encode(frames=4, size=(72, 64)), encode(frames=4, size=(96, 64))
FRAGMENTED = {"movflags": "frag_every_frame+empty_moov"}


def simple_mp4(*boxes, tag="hvc1", **options):
    return mp4([sample_entry(hvcc(SMALL), *boxes, tag=tag)], [(1, samples_of(SMALL))], **options)


@pytest.fixture
def decoded(bitloupe, saved):
    def decode(data, *options, status=0):
        result = bitloupe("decode", saved(data, "Клип 映像.TXT"), "-o", "-", *options)
        assert result.status == status, result.errors
        return result.data

    return decode


@pytest.fixture
def info(bitloupe, saved):
    return lambda data, *options: json.loads(bitloupe("info", saved(data), "--json", *options).text)


@pytest.mark.parametrize(
    ("container", "options"),
    [
        ("mp4", {"tag": "hvc1"}),
        ("mp4", {"tag": "hev1"}),
        ("mp4", FRAGMENTED),
        ("mov", {}),
        ("matroska", {}),
        ("mpegts", {}),
        ("mpegts", {"mpegts_m2ts_mode": "1"}),
        ("flv", {}),
        ("mpeg", {}),
    ],
)
def test_a_container_gives_what_ffmpeg_decodes(container, options, decoded, opened):
    data = muxed(container, **options)
    assert decoded(data) == ffmpeg_samples(data, None)
    file = opened(data)
    assert durations(file, file.index.all()) == pytest.approx([0.04] * 9)


@pytest.mark.parametrize(
    ("container", "tag"),
    [("mp4", "avc1"), ("mp4", "avc3"), ("matroska", None), ("mpegts", None), ("avi", None)],
)
def test_h264_in_a_container(container, tag, decoded, info):
    data = muxed(container, "libx264", tag=tag)
    assert decoded(data) == ffmpeg_samples(data, None)
    assert info(data)["duration"] == pytest.approx(9 / 25)


@pytest.mark.parametrize("container", ["mp4", "matroska", "mpegts", "flv"])
def test_offsets_are_those_of_the_file(container, opened):
    data = muxed(container)
    units = list(opened(data).units())
    assert len(units) >= 21
    assert all(
        data[unit.offset] == content[0] and unit.read() == content for unit, content in units
    )


@pytest.mark.parametrize("container", ["mp4", "matroska", "mpegts"])
def test_time_stamps_follow_the_output_order(container, opened):
    file = opened(muxed(container))
    first = stamps_of(file, 0).pts
    for picture in file.index.all():
        assert stamps_of(file, picture.number).pts - first == pytest.approx(picture.poc / 25)


def test_an_sei_message_between_two_layers_does_not_shift_the_time_stamps(opened):
    units = split_units(two_layers(keep_hashes=False))
    slices = [unit for unit in units if unit_type(unit) < 32]
    message = b"\0\0\1\x4e\x01\x05\x10" + b"sixteen bytes id" + b"\x80"
    pairs = zip(slices[::2], slices[1::2], strict=True)
    samples = [with_lengths([base, message, upper]) for base, upper in pairs]
    samples[0] = with_lengths(units[: units.index(slices[0])]) + samples[0]
    file = opened(mp4([sample_entry(hvcc(b""), tag="hev1")], [(1, samples)]))
    times = [stamps_of(file, picture.number).dts for picture in file.index.all()]
    assert times == pytest.approx([0, 0.02, 0.04])


def test_bits_add_up_to_the_samples_and_parameter_sets(bitloupe, saved):
    rows = bitloupe("export", saved(simple_mp4()), "elements").text.splitlines()
    column = rows[0].split(",").index("bits")
    bits = {row.split(",")[0]: float(row.split(",")[column]) for row in rows[1:]}
    sets = sum(len(unit) - 1 for unit in split_units(SMALL)[:3])
    assert sum(bits.values()) == pytest.approx(8 * (sets + sum(map(len, samples_of(SMALL)))), abs=1)
    assert bits["NALUnitLength"] == 3 * 16 + 8 * 32
    assert "start_code_prefix_one_3bytes" not in bits


def test_a_size_that_the_container_gives_otherwise_is_noted(bitloupe, saved):
    data = mp4([sample_entry(hvcc(WIDE))], [(1, samples_of(WIDE))])
    assert "the container says 72x64" in bitloupe("info", saved(data)).text
    assert "the container says" not in bitloupe("info", saved(simple_mp4())).text


def test_the_containers_times_give_the_bit_rate_everywhere(bitloupe, info, opened, saved):
    """Its samples last 1/50 s, and the stream says 25 a second."""
    data = simple_mp4()
    assert "container's 50 a second, not the stream's 25" in bitloupe("info", saved(data)).text
    point = measure(StreamVideo(opened(data)), saved(ffmpeg_samples(SMALL), "source.yuv"))
    assert point.bit_rate == pytest.approx(info(data)["bit_rate"]) == point.bits * 50 / 4


def test_two_byte_lengths_and_a_dolby_vision_entry(decoded):
    entry = sample_entry(hvcc(SMALL, 2), tag="dvh1")
    assert decoded(mp4([entry], [(1, samples_of(SMALL, 2))])) == ffmpeg_samples(SMALL)


@pytest.mark.parametrize("form", ["table", "fragments", "joined recordings"])
def test_sample_descriptions_may_change(form, decoded):
    streams = {1: SMALL, 2: WIDE}
    entries = [sample_entry(hvcc(stream)) for stream in streams.values()]
    chunks = [(entry, samples_of(streams[entry])) for entry in (2, 1, 2)]
    if form == "table":
        data = mp4(entries, chunks)
    elif form == "fragments":
        parts = [fragment(samples, entry, 4 * n) for n, (entry, samples) in enumerate(chunks)]
        data = FILE_TYPE + movie(entries) + b"".join(parts)
    else:
        data = b"".join(
            FILE_TYPE + movie([entries[entry - 1]]) + fragment(samples, 1, 4 * n)
            for n, (entry, samples) in enumerate(chunks)
        )
    assert decoded(data) == b"".join(map(ffmpeg_samples, (WIDE, SMALL, WIDE)))


@pytest.mark.parametrize("container", ["mp4", "matroska", "mpegts"])
def test_a_track_can_be_chosen(container, info, bitloupe, saved):
    data = muxed(container, tracks=2, frames=3)
    assert (info(data)["width"], info(data, "--track", 1)["width"]) == (72, 80)
    result = bitloupe("info", saved(data), "--track", 2)
    assert (result.status, "the file has video tracks 0 to 1" in result.errors) == (2, True)


def test_an_edit_list_is_shown_and_not_applied(decoded, info, bitloupe, saved):
    data = simple_mp4(edits=[(500, -1), (20, 2)])
    assert decoded(data) == ffmpeg_samples(SMALL)
    assert info(data)["container"]["edit_list"] == [
        {"duration": 0.5, "media_time": None, "rate": 1},
        {"duration": 0.02, "media_time": 0.04, "rate": 1},
    ]
    assert "0.020 s from 0.040 s (not applied)" in bitloupe("info", saved(data)).text


@pytest.mark.parametrize("container", ["mp4", "matroska"])
@pytest.mark.parametrize(
    ("given", "shown"),
    # PyAV turns counter-clockwise, and then mirrors.
    [((90,), (270, False)), ((180,), (180, False)), ((90, True), (90, True))],
)
def test_rotation(container, given, shown, info):
    facts = info(muxed(container, frames=3, rotation=given))["container"]
    assert (facts["rotation"], facts["mirrored"]) == shown


def test_the_containers_rate_and_colours_count_where_the_stream_has_none(info):
    stream = encode("vui-timing-info=0", frames=4, size=(72, 64))
    entry = sample_entry(hvcc(stream), box("colr", b"nclx", words(9, 16, 9, size=2), b"\x80"))
    summary = info(mp4([entry], [(1, samples_of(stream))]))
    assert (summary["frame_rate"], summary["hdr"], summary["full_range"]) == (50, "PQ", True)
    assert summary["bit_rate"] == pytest.approx(8 * summary["stream_bytes"] / 0.08)


def test_hdr_boxes_and_the_record_are_shown(info):
    corners = words(8500, 39850, 6550, 2300, 35400, 14600, 15635, 16450, size=2)
    (description,) = info(
        simple_mp4(
            box("mdcv", corners, words(10_000_000, 50)),
            box("clli", words(1000, 400, size=2)),
            box("dvvC", bytes([1, 0, 8 << 1, 4 << 3 | 5, 0x40])),
        )
    )["container"]["descriptions"]
    assert description["details"] == {
        "Mastering display": "R(0.708, 0.292) G(0.17, 0.797) B(0.131, 0.046) W(0.3127, 0.329), "
        "0.005 to 1000 cd/m²",
        "Light level": "MaxCLL 1000, MaxFALL 400 cd/m²",
        "Dolby Vision": "profile 8, level 4, BL+RPU, compatibility ID 4",
    }
    assert {"name": "general_level_idc", "value": 30} in description["records"][0]["fields"]


def test_a_dump_with_lengths(decoded):
    h264 = encode(frames=3, codec="libx264")
    assert decoded(length_prefixed(h264)) == ffmpeg_samples(h264, "h264")
    assert decoded(length_prefixed(SMALL)) == ffmpeg_samples(SMALL)


def test_a_dump_may_end_in_zeros_and_start_inside_a_unit(decoded, info):
    dump = length_prefixed(SMALL)
    assert decoded(dump + bytes(99)) == ffmpeg_samples(SMALL)
    assert decoded(dump[-30:] + dump, status=1) == ffmpeg_samples(SMALL)
    assert info(dump[-30:] + dump)["stream_bytes"] == 30 + len(dump)


def test_a_dump_whose_first_length_looks_like_a_start_code(decoded):
    filler = b"\0\0\1\x4c\x01" + b"\xff" * 300 + b"\x80"
    assert decoded(length_prefixed(filler + SMALL)) == ffmpeg_samples(SMALL)


@pytest.mark.parametrize("byte", range(4))
def test_a_dump_recovers_from_a_wrong_length(byte, decoded):
    data = bytearray(length_prefixed(SMALL))
    data[len(length_prefixed(b"".join(split_units(SMALL)[:5]))) + byte] ^= 0x84
    assert decoded(data, status=1) == ffmpeg_samples(SMALL)


@pytest.mark.parametrize("chunk", [1, 2, 3, 7])
def test_start_codes_are_found_across_chunks(chunk, opened, monkeypatch):
    file = opened(b"junk\0\0" + SMALL.replace(b"\0\0\1\x02", b"\0\0\0\0\0\1\x02") + bytes(5))
    whole = list(file.units())
    assert sum(unit.span for unit, _ in whole) == file.source.size
    monkeypatch.setattr(bytestream, "SCAN_CHUNK", chunk)
    assert list(file.units()) == whole


def test_each_heif_item_is_a_picture_and_a_grid_is_assembled(opened, decoded):
    stills = [encode(f"qp={qp}", 1, (64, 64)) for qp in (20, 30, 40, 50)]
    data = heif(stills, grid=(2, 2, 100, 90), properties=[box("irot", b"\1")])
    assert decoded(data) == b"".join(map(ffmpeg_samples, stills))
    file = opened(data)
    assert file.container.track.descriptions[0].rotation == 270
    planes, sequence = grids.assemble(file, grids.grid_of(file, 2))
    for component, plane in enumerate(sequence.format.cropped(planes)):
        a, b, c, d = (file.decode(number).samples.planes[component] for number in range(4))
        rows, columns = (45, 50) if component else (90, 100)
        assert np.array_equal(plane, np.block([[a, b], [c, d]])[:rows, :columns])


def test_dolby_vision_is_noticed_without_a_container(info):
    assert info(SMALL + b"\0\0\1\x7c\1\x19\x80")["dolby_vision_rpus"] == 1


def test_a_byte_stream_in_an_mp4s_samples(decoded):
    samples = [b"".join(b"\0" + unit for unit in split_units(SMALL))]
    assert decoded(mp4([sample_entry(hvcc(SMALL))], [(1, samples)])) == ffmpeg_samples(SMALL)
