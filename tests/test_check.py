"""Each rule of `check` has a stream that breaks it, and sound streams break none."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from analyzer.buffering import Delivery, GivenBuffer
from analyzer.check import check
from codec.conformance.access_unit import AccessUnit, InitialDelay, Schedule, Timing
from codec.conformance.buffer import signalled_buffers
from tests.broken_streams import BROKEN, HRD, SIZE, plain, rate_of, wavefronts
from tests.container_writer import heif, muxed
from tests.peer import encode, slice_places, split_units
from tests.stream_editor import edited


@pytest.mark.parametrize(("rule", "words", "stream"), BROKEN, ids=[case[1] for case in BROKEN])
def test_a_stream_that_breaks_a_rule(rule, words, stream, opened):
    findings = check(opened(stream())).findings
    messages = [finding.message for finding in findings if finding.rule == rule]
    assert any(words in message for message in messages), findings


SOUND = {
    "plain": plain,
    "wavefronts": wavefronts,
    "open GOPs": lambda: encode("keyint=4:min-keyint=4:temporal-layers=2", 12, SIZE),
    "VBR": lambda: encode(HRD, 12, SIZE),
    "4:2:2": lambda: encode("", 3, SIZE, "yuv422p10le"),
    "MP4": lambda: muxed("mp4"),
    "MPEG-TS": lambda: muxed("mpegts"),
    "HEIF": lambda: heif([encode("", 1, (64, 64)), encode("", 1, SIZE)]),
}


@pytest.mark.parametrize("kind", SOUND)
def test_no_false_alarm(kind, opened):
    report = check(opened(SOUND[kind]()))
    assert report.findings == []
    assert report.verified == report.pictures > 0


def test_the_command_gives_each_findings_place(bitloupe, saved):
    stream = edited(wavefronts(), 2, entry_point_offset_minus1=0)
    units = split_units(stream)
    offset = stream.index(units[slice_places(units)[2]]) + 3
    result = bitloupe("check", saved(stream), "--json")
    (finding,) = json.loads(result.text)["findings"]
    assert result.status == 1
    assert (finding["severity"], finding["picture"], finding["offset"]) == ("error", 1, offset)
    assert finding["element"] == "entry_point_offset_minus1"
    assert f"error: picture 1, byte {offset}: entry_point" in bitloupe("check", saved(stream)).text
    assert bitloupe("check", saved(stream), "--pictures", "2:").status == 0


def test_a_rate_above_the_level_is_an_error_only_where_the_times_are_sure(bitloupe, saved):
    path = saved(rate_of(200, plain()))
    assert (result := bitloupe("check", path)).status == 0
    assert "warning: picture 1" in result.text
    assert bitloupe("check", path, "--frame-rate", 200).status == 1
    assert "[sample-rate]" not in bitloupe("check", path, "--frame-rate", "30000/1001").text


def test_a_later_buffering_period_keeps_the_pictures_evenly_spaced(opened):
    (trace,) = Delivery.of(opened(encode(f"{HRD}:keyint=4:min-keyint=4", 12, SIZE))).signalled
    assert sum(bool(unit.timing.initial_delays) for unit in trace.units) == 3
    assert np.diff(trace.removal) == pytest.approx([0.04] * 11)


def test_a_buffer_that_the_user_gives(bitloupe, saved, opened):
    bits = [picture.bits for picture in opened(plain()).index.all()]
    trace = Delivery.of(opened(plain())).through(GivenBuffer(2500, 100_000))
    assert trace.after == pytest.approx(90_000 + 100 * np.arange(5) - np.cumsum(bits))

    def marked(*options):
        result = bitloupe("check", saved(plain()), "--json", *options)
        (buffer,) = json.loads(result.text)["buffers"]
        return result.status, buffer["underflows"], buffer["overflows"]

    assert marked("--bit-rate", "10M", "--buffer", "1M") == (0, [], [])
    assert marked("--bit-rate", "10M", "--buffer", "1M", "--cbr") == (1, [], [1, 2, 3, 4])
    assert marked("--bit-rate", "10M", "--buffer", bits[0]) == (1, [0], [])
    assert bitloupe("check", saved(plain()), "--bit-rate", "1M").status == 2


def test_the_bit_rate_over_a_window(opened):
    file = opened(plain())
    bits = np.array([picture.bits for picture in file.index.all()])
    rate = Delivery.of(file, frame_rate=2).bit_rate()
    assert rate.rates[1:] == pytest.approx(bits[:-1] + bits[1:])
    assert rate.average == pytest.approx(bits.sum() / 2.5)


@pytest.mark.parametrize(
    ("cbr", "low_delay", "removal", "before"),
    [
        (True, False, [1, 2, 3, 4], [100, 190, 280, 40]),
        # Each picture may start to arrive one second before it is due.
        (False, False, [1, 2, 3, 4], [10, 10, 100, -100]),
        (False, True, [1, 2, 5, 6], [10, 10, 300, 100]),
    ],
)
def test_the_buffer_model_on_figures_worked_by_hand(cbr, low_delay, removal, before):
    schedules, period = (Schedule("NAL 0", 100, 250, cbr),), {"NAL 0": InitialDelay(1, 0)}
    units = [
        AccessUnit(n, 0, bits, 0, 0, 0, Timing(schedules, 1, n, {} if n else period, low_delay))
        for n, bits in enumerate([10, 10, 300, 100] if not cbr else [10, 10, 280, 40])
    ]
    (trace,) = signalled_buffers(units)
    assert trace.removal.tolist() == removal
    assert trace.before.tolist() == pytest.approx(before)
    assert trace.overflows.tolist() == [level > 250 for level in before]
    assert trace.underflows.any() == (not cbr and not low_delay)


def test_the_manual_lists_the_rules():
    manual = (Path(__file__).parent.parent / "docs" / "check.md").read_text()
    assert set(re.findall(r"^\| `([a-z-]+)` \|", manual, re.M)) >= {case[0] for case in BROKEN}
