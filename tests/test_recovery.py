"""Streams that start badly or are out of order: what the index makes of them."""

import numpy as np
import pytest

from tests.header_writer import parameter_sets, se, sei_message, u, ue, unit
from tests.peer import encode, ffmpeg_samples, slice_places, split_units

GOPS = "keyint=5:min-keyint=5:open-gop=0:bframes=0:scenecut=0:repeat-headers=1"
SLICES = {"settings": "ctu=16:wpp=1:slices=3:pools=2", "size": (192, 160), "frames": 3}


def test_parameter_sets_that_come_late_are_used_and_reported(bitloupe, saved):
    units = split_units(encode())
    result = bitloupe("decode", saved(b"".join(units[3:] + units[:3])), "-o", "-")
    assert (result.status, result.data) == (1, ffmpeg_samples(encode()))
    assert "picture 0: slice header: PPS 0 is missing; the one that comes later" in result.errors


def test_a_capture_from_the_middle_of_a_gop_shows_its_blocks_and_is_right_from_the_next(opened):
    whole, units = opened(encode(GOPS)), split_units(encode(GOPS))
    cut = opened(b"".join(units[slice_places(units)[2] :]))
    assert [bool(coded.skipped) for coded in cut.index.all()] == [True] * 3 + [False] * 4
    assert np.array_equal(cut.decode(0).parsed.tables.tus, whole.decode(2).parsed.tables.tus)
    assert cut.decode(3).samples.verified


def test_output_starts_at_a_recovery_point(opened):
    units = split_units(encode("intra-refresh=1:keyint=4:bframes=0:ref=1:ctu=16", frames=12))
    units.insert(slice_places(units)[4], unit(39, sei_message(6, se(3) + "00")))
    file = opened(b"".join(units[:3] + units[slice_places(units)[2] :]) + encode())
    assert [coded.output_index for coded in file.index.all()[:10]] == [None, None, *range(8)]


def test_a_stream_without_any_random_access_point_is_output_all_the_same(opened):
    units = split_units(encode())
    pictures = opened(b"".join(units[:3] + units[5:])).index.all()
    assert [coded.output_index for coded in pictures] == [coded.poc - 1 for coded in pictures]
    assert "no random access point" in pictures[0].problems[0].message


@pytest.mark.parametrize("first", [0, 1, 3, 4])
def test_slices_that_have_changed_places_still_make_one_whole_picture(opened, first):
    units = split_units(encode(**SLICES))
    place = slice_places(units)[first]
    units[place : place + 2] = units[place + 1], units[place]
    file = opened(b"".join(units))
    assert [file.decode(n).samples.verified for n in range(len(file.index.all()))] == [True] * 3
    (problem,) = file.decode(first // 3).problems
    assert "out of order" in problem.message


def test_colour_planes_interleave_and_each_starts_at_address_zero(opened):
    def segment(plane, address, first=0):
        start = u(1, first) + "0" + ue(0) + u(1 - first, address)
        return unit(20, start + ue(2) + "1" + u(2, plane) + se(0))

    order = [(0, 0, 1), (0, 1), (1, 0), (2, 0), (2, 1), (1, 1)]
    idr = b"".join(segment(*place) for place in order)
    pictures = opened(parameter_sets(width=128, separate_planes=True) + idr * 2).index.all()
    assert [(len(coded.units), coded.problems) for coded in pictures] == [(8, []), (6, [])]
