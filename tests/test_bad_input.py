"""Files that cannot be used get one line; damaged ones give what can be had."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer.decoder import Decoder
from analyzer.open_file import OpenFile
from analyzer.overlays import OVERLAYS, draw_overlays
from codec.errors import InputError
from tests.peer import encode, ffmpeg_samples, slice_places, split_units, unit_type

SLICES = {"settings": "ctu=16:wpp=1:slices=3:pools=2:rect=1:tskip=1:hash=0", "size": (192, 160)}


def without(nal_type):
    return b"".join(unit for unit in split_units(encode()) if unit_type(unit) != nal_type)


UNUSABLE = {
    "the file is empty": lambda: b"",
    "it has no start code": lambda: b"Dear reader,\n" * 50,
    "it has no VPS or SPS": lambda: b"\x7fELF" + bytes(9) + b"\1" + bytes(9) + b"\1\2\3",
    "uncompressed Y4M video": lambda: b"YUV4MPEG2 W64 H64",
    "SPS: the data is cut short at": lambda: encode()[:50],
    "it ends before its first HEVC slice": lambda: b"".join(split_units(encode())[:3]),
    "SPS 0 is missing": lambda: without(33),
    "PPS 0 is missing": lambda: without(34),
}


@pytest.mark.parametrize("cause", UNUSABLE)
@pytest.mark.parametrize("command", [["info"], ["decode"], ["stats"], []])
def test_an_unusable_file_gets_one_line_with_the_cause(cause, command, bitloupe, saved):
    path = saved(UNUSABLE[cause]())
    result = bitloupe(*command, path)
    assert (result.status, result.data) == (2, b"")
    (line,) = result.errors.splitlines()
    assert str(path) in line
    assert cause in line


def test_a_missing_file_and_a_folder_are_named(bitloupe, tmp_path):
    assert "No such file" in bitloupe("info", tmp_path / "absent.bin").errors
    assert "this is a folder" in bitloupe("info", tmp_path).errors


def test_a_file_cut_inside_a_slice_keeps_the_pictures_before(bitloupe, saved):
    units = split_units(encode("bframes=0"))
    place = slice_places(units)[4]
    cut = saved(b"".join(units[:place]) + units[place][: len(units[place]) // 2])
    result = bitloupe("decode", cut, "-o", "-")
    assert result.status == 1
    assert "picture 4: slice data: the data is cut short in the CTU at" in result.errors
    intact = ffmpeg_samples(b"".join(units[:place]))
    assert result.data.startswith(intact)
    assert len(result.data) == len(intact) * 5 // 4


@pytest.mark.parametrize("lost", [3, 4])
def test_a_lost_slice_is_marked_and_later_pictures_are_put_in_doubt(opened, lost):
    units = split_units(encode(**SLICES))
    del units[slice_places(units)[lost]]
    file = opened(b"".join(units))
    assert len(file.index.all()) == 9
    assert not file.decode(0).problems
    damaged = file.decode(1)
    assert "of 120 CTUs are missing or damaged" in damaged.problems[0].message
    assert draw_overlays([], damaged.parsed, file.standard).legend[0].text == "not decoded"
    assert "its samples may be wrong" in file.decode(2).caveats[-1]


def test_a_lost_reference_picture_is_named(bitloupe, saved):
    units = split_units(encode("hash=0"))
    del units[slice_places(units)[1]]
    result = bitloupe("decode", saved(b"".join(units)))
    assert result.status == 1
    assert "a reference picture is missing: POC 4" in result.errors


def test_the_hash_of_a_lost_picture_is_not_held_against_its_neighbour(opened):
    units = split_units(encode())
    del units[slice_places(units)[4]]
    neighbour = opened(b"".join(units)).decode(3)
    assert neighbour.samples.verified
    assert "a picture after it is lost" in neighbour.problems[0].message


@pytest.mark.parametrize(("lost", "neighbour", "side"), [(4, 4, "before"), (8, 7, "after")])
@pytest.mark.parametrize("kept_bytes", [5, 6])
def test_an_unreadable_picture_adds_no_bits_to_its_neighbour(
    opened, bitloupe, lost, neighbour, side, kept_bytes
):
    units = split_units(encode())
    sizes = [picture.bits for picture in opened(b"".join(units)).index.all()]
    place = slice_places(units)[lost]
    units[place] = units[place][:kept_bytes]
    file = opened(b"".join(units))
    assert [picture.bits for picture in file.index.all()] == sizes[:lost] + sizes[lost + 1 :]
    decoded = file.decode(neighbour)
    assert decoded.samples.verified
    (problem,) = decoded.problems
    assert problem.message.startswith(f"a picture {side} it is unreadable: slice header: the data")
    assert f"{8 * file.source.size:,} bits" in bitloupe("stats", file.path).text


@pytest.mark.parametrize("slices", [2, 3])
def test_an_idr_picture_without_its_first_slice_is_still_its_own_picture(opened, slices):
    settings = f"keyint=1:ctu=16:wpp=1:pools=2:slices={slices}"
    units = split_units(encode(settings, frames=3, size=(192, 160)))
    del units[slice_places(units)[slices]]
    file = opened(b"".join(units))
    assert [file.decode(n).samples.verified for n in range(len(file.index.all()))] == [1, 0, 1]


def test_junk_before_the_stream_is_reported(bitloupe, saved):
    result = bitloupe("decode", saved(b"junk" * 9 + encode()), "-o", "-")
    assert (result.status, result.data) == (1, ffmpeg_samples(encode()))
    assert "36 bytes belong to no NAL unit" in result.errors


def test_notes_do_not_crowd_out_errors(bitloupe, saved):
    units = split_units(encode("hash=0:bframes=0", frames=30))
    for place in (slice_places(units)[0], slice_places(units)[29]):
        units[place] = units[place][:-20]
    errors = bitloupe("decode", saved(b"".join(units))).errors
    assert "picture 29: slice data" in errors
    assert "picture 1: note: its samples may be wrong" in errors
    assert "(likewise 27 more, up to 28)" in errors


def test_an_error_that_many_pictures_have_does_not_crowd_out_others(bitloupe, saved):
    units = split_units(encode("hash=0:bframes=0", frames=30))
    units[-1] = units[-1][:-20]
    errors = bitloupe("decode", saved(b"".join(unit + b"\0\0\1\x80\1" for unit in units))).errors
    assert "picture 29: slice data" in errors
    assert errors.count("forbidden_zero_bit") == 1 and "more, up to 29)" in errors


def test_control_codes_in_a_file_name_do_not_reach_the_terminal(bitloupe, saved):
    result = bitloupe("info", saved(encode(), "a\x1b[31m\n.bin"))
    assert r"a\x1b[31m\n.bin" in result.text
    assert r"\x1b[2J" in bitloupe("info", "\x1b[2J").errors


places = st.integers(0, 10**6)


@settings(max_examples=100)
@given(st.lists(st.tuples(places, places, st.integers(0, 255), st.integers(0, 3)), max_size=4))
def test_damage_never_crashes_and_all_bits_are_still_booked(saved, edits):
    units = split_units(encode(**SLICES))
    for which, where, byte, kind in edits:
        unit = units[which % len(units)]
        at = 3 + where % (len(unit) - 2)
        changed = (unit[:at] + bytes([byte]) + unit[at + 1 :], unit[:at], unit * 2, b"\0\0\1")
        units[which % len(units)] = changed[kind]
    data = b"".join(units)
    try:
        with OpenFile(saved(data, "damaged.bin")) as file:
            pictures = file.index.all()
            results = list(Decoder(file.standard, pictures).run(range(len(pictures)), True))
    except InputError as error:
        assert len(str(error).splitlines()) == 1
        return
    booked = (result.parsed.elements.bits + result.parsed.stray_elements.bits for result in results)
    assert sum(booked) == pytest.approx(8 * len(data))
    assert all(total.bits >= 0 for result in results for total in result.parsed.elements)
    assert draw_overlays(OVERLAYS, results[-1].parsed, file.standard).lines
