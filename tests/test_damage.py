"""Seeded damage of every kind, seeks at random, and the stated limits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer import input_pictures, tables
from analyzer.decoder import Decoder
from analyzer.open_file import OpenFile
from codec import bytestream, length_prefixed
from tests import container_writer
from tests.container_writer import heif, muxed
from tests.fuzz.exercise import exercise
from tests.peer import encode, ffmpeg_samples, slice_places, split_units

SIZE = (72, 64)
GOPS = "keyint=4:min-keyint=4:repeat-headers=1"
FILES = {
    "HEVC": lambda: encode(f"{GOPS}:ctu=16:wpp=1:slices=2:pools=2", 6, SIZE),
    "H.264": lambda: encode("", 6, SIZE, codec="libx264"),
    "dump": lambda: container_writer.length_prefixed(encode(GOPS, 6, SIZE)),
    "MP4": lambda: muxed("mp4"),
    "fragmented MP4": lambda: muxed("mp4", movflags="frag_every_frame+empty_moov"),
    "Matroska": lambda: muxed("matroska"),
    "MPEG-TS": lambda: muxed("mpegts"),
    "HEIF": lambda: heif([encode("qp=50", 1, (64, 64))] * 2, grid=(1, 2, 100, 60)),
}
DAMAGE = {
    "cut": lambda data, at, size: data[:at],
    "start late": lambda data, at, size: data[at:],
    "flip": lambda data, at, size: data[:at] + bytes([data[at] ^ 1 << size % 8]) + data[at + 1 :],
    "drop": lambda data, at, size: data[:at] + data[at + size :],
    "reorder": lambda data, at, size: data[:at] + data[at + size :] + data[at : at + size],
    "blank": lambda data, at, size: data[:at] + bytes(size) + data[at + size :],
}


@pytest.mark.parametrize("kind", FILES)
@settings(max_examples=20)
@given(st.randoms(use_true_random=True))
def test_cut_flipped_dropped_and_reordered_data_gives_no_traceback(kind, saved, choice):
    data = FILES[kind]()
    for damage in choice.choices(list(DAMAGE), [1, 1, 8, 2, 2, 2], k=choice.randint(1, 3)):
        if data:
            data = DAMAGE[damage](data, choice.randrange(len(data)), choice.randint(1, 400))
    exercise(saved(data, "damaged"), thorough=False)


def everything(decoded, standard):
    rows = [table(decoded.parsed, standard) for table in tables.BLOCK_TABLES.values()]
    return [*decoded.samples.planes, *rows, tables.elements(decoded.parsed.elements)]


@pytest.mark.parametrize("kind", ["HEVC", "H.264", "MP4", "Matroska", "MPEG-TS", "lost picture"])
@settings(max_examples=4)
@given(st.randoms(use_true_random=True), st.sampled_from([1, 150_000, 1 << 30]))
def test_random_seeks_give_what_straight_decoding_does(kind, saved, choice, cache_budget):
    if kind in FILES:
        data = FILES[kind]()
    else:
        units = split_units(encode(GOPS, 9, SIZE))
        del units[slice_places(units)[1]]
        data = b"".join(units)
    with OpenFile(saved(data, "stream")) as file:
        pictures = file.index.all()
        straight = Decoder(file.standard, pictures).run(range(len(pictures)), True)
        expected = [everything(decoded, file.standard) for decoded in straight]
    with OpenFile(file.path, cache_budget) as file:
        for number in choice.choices(range(len(expected)), k=6):
            found = everything(file.decode(number), file.standard)
            assert all(map(np.array_equal, found, expected[number]))


def test_a_capture_that_starts_mid_gop_recovers_at_its_first_parameter_sets(bitloupe, saved):
    stream = encode(f"{GOPS}:open-gop=0", 9, SIZE)
    units = split_units(stream)
    late = b"".join(units[slice_places(units)[1] :])[7:]
    result = bitloupe("decode", saved(late), "-o", "-")
    assert (result.status, result.data) == (1, ffmpeg_samples(stream)[4 * 72 * 96 :])


def test_the_size_may_change_mid_stream(bitloupe, saved):
    streams = [encode("", 3, SIZE), encode("", 3, (96, 80))]
    result = bitloupe("decode", saved(b"".join(streams)), "-o", "-")
    assert (result.status, result.data) == (0, b"".join(map(ffmpeg_samples, streams)))


@pytest.mark.parametrize("framing", [bytes, container_writer.length_prefixed])
def test_of_a_nal_unit_above_the_limit_only_the_start_is_held(framing, opened, monkeypatch):
    for module in (bytestream, length_prefixed):
        monkeypatch.setattr(module, "MAX_NAL_SIZE", 5000)
        monkeypatch.setattr(module, "KEPT_OF_OVERSIZED", 100)
    monkeypatch.setattr(bytestream, "SCAN_CHUNK", 1000)
    file = opened(framing(encode("", 3, SIZE) + b"\0\0\1\x60\1" + b"x" * 9000))
    last = file.index.all()[-1]
    assert last.units[-1].size == 100
    assert "9,002 bytes is above Bitloupe's limit" in " ".join(map(str, last.problems))
    assert sum(picture.bits for picture in file.index.known) == 8 * file.source.size


def test_endless_units_without_a_picture_end_the_stream(bitloupe, saved, monkeypatch):
    monkeypatch.setattr(input_pictures, "MAX_UNITS_IN_A_PICTURE", 50)
    flood, stream = b"\0\0\1\x46\1\x50" * 99, encode("", 3, SIZE)
    for data, status, samples in ((flood, 2, b""), (stream + flood, 1, ffmpeg_samples(stream))):
        result = bitloupe("decode", saved(data), "-o", "-")
        assert (result.status, result.data) == (status, samples)
        assert "limit is 50 NAL units without a new picture" in result.errors
