"""Seeking, the cache, and the Python interface on top of them."""

import random
from concurrent.futures import CancelledError
from unittest.mock import patch

import numpy as np
import pytest

import analyzer
from analyzer.decoder import Decoder
from codec.hevc.standard import Hevc
from tests.peer import encode

GOPS = {"settings": "keyint=8:min-keyint=8:scenecut=0:open-gop=1", "frames": 30}


def spy_on(method):
    return patch.object(Hevc, method, autospec=True, side_effect=getattr(Hevc, method))


@pytest.mark.parametrize("budget", [0, 300_000, 10**8])
def test_seeks_give_what_straight_decoding_gives_within_the_budget(opened, budget):
    file = opened(encode(**GOPS), cache_budget=budget)
    straight = list(Decoder(file.standard, file.index.all()).run(range(30), samples=True))
    for number in random.Random(1).choices(range(30), k=40):
        sought, expected = file.decode(number), straight[number]
        assert all(map(np.array_equal, sought.samples.planes, expected.samples.planes))
        assert np.array_equal(sought.parsed.tables.inter, expected.parsed.tables.inter)
        assert file.cache.nbytes <= budget


def test_a_seek_starts_at_the_nearest_random_access_point_and_uses_the_cache(opened):
    file = opened(encode(**GOPS))
    start = [picture.number for picture in file.index.all() if picture.random_access][2]
    with spy_on("reconstruct") as reconstruct:
        file.decode(start + 5)
        decoded = [call.args[1].coded.number for call in reconstruct.call_args_list]
        assert (min(decoded), max(decoded)) == (start, start + 5)
        file.decode(start + 5)
        file.decode(start)
        assert reconstruct.call_count == len(decoded)


def test_a_seek_can_be_cancelled(opened):
    with pytest.raises(CancelledError):
        opened(encode(**GOPS)).decode(7, cancelled=lambda: True)


def test_opening_reads_headers_only_as_far_as_needed(opened):
    file = opened(encode(**GOPS))
    file.decode(3)
    assert (len(file.index.known), file.index.complete) == (4, False)


def test_an_interrupt_while_indexing_does_not_shorten_the_stream(saved):
    with analyzer.open(saved(encode(**GOPS))) as stream:
        first = stream.pictures[0]
        with (
            patch("codec.hevc.picture_order.picture_order_count", side_effect=KeyboardInterrupt),
            pytest.raises(KeyboardInterrupt),
        ):
            len(stream.pictures)
        assert [picture.number for picture in stream.pictures] == list(range(30))
        assert stream.pictures.index(first) == 0


def test_tables_need_no_samples(saved):
    with analyzer.open(saved(encode(**GOPS))) as stream, spy_on("reconstruct") as reconstruct:
        picture = stream.pictures[12]
        assert (picture.cus["size"] ** 2).sum() == 136 * 104
        assert picture.elements["bits"].sum() == pytest.approx(picture.bits, abs=0.01)
        assert reconstruct.call_count == 0
        assert [plane.shape for plane in picture.planes] == [(104, 136), (52, 68), (52, 68)]
        assert picture.problems == []


def test_pictures_are_a_sequence(saved):
    with analyzer.open(str(saved(encode(**GOPS)))) as stream:
        assert sorted(picture.poc for picture in stream.pictures) == list(range(30))
        assert stream.pictures[-1].number == len(stream.pictures) - 1 == 29
        assert [picture.number for picture in stream.pictures[2:4]] == [2, 3]
        for number in (30, -31):
            with pytest.raises(IndexError, match="the stream has 30"):
                stream.pictures[number]


def test_users_cannot_spoil_cached_references(saved):
    with analyzer.open(saved(encode())) as stream, pytest.raises(ValueError, match="read-only"):
        stream.pictures[0].planes[0][0, 0] = 0


@pytest.mark.parametrize("rewrite", [lambda data: data[:100], lambda data: data[::-1]])
def test_a_file_that_is_rewritten_while_open_is_noticed(saved, rewrite):
    path = saved(encode())
    with analyzer.open(path) as stream:
        picture = stream.pictures[4]
        path.write_bytes(rewrite(encode()))
        with pytest.raises(analyzer.InputError, match="since it was opened"):
            _ = picture.planes
