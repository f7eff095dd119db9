"""Each of H.264's rules has a stream that breaks it, and sound streams break none."""

import json
from pathlib import Path

import pytest

from analyzer.buffering import Delivery
from tests.avc_writer import Writer, unit
from tests.header_writer import se, sei_message, u, ue
from tests.peer import split_units
from tests.test_avc_decoding import stream

W = Writer()
IDR = W.intra([1], idr=True)
START = W.sets + IDR


def vui(reorder=0, buffering=4, bytes_denominator=0):
    limits = "1" + ue(bytes_denominator) + ue(0) + ue(15) * 2 + ue(reorder) + ue(buffering)
    return "1" + "0" * 8 + "1" + limits


def still(**options):
    w = Writer(**options)
    width, height = options.get("size", (1, 1))
    return w.sets + w.intra([1] * width * height, idr=True)


def mixed_slices():
    w = Writer((2, 1))
    return (
        still(size=(2, 1)) + w.intra([1], 1, 2, type=7) + w.inter(0, 1, 2, True, first=1, entries=1)
    )


def many_vectors():
    w = Writer((2, 1), level=31)
    sixteen = ue(0) + ue(3) + ue(3) * 4 + se(0) * 32 + ue(0)
    return still(size=(2, 1), level=31) + unit(1, w.header(0, 1, 2) + sixteen * 2)


def large_macroblock():
    """Sixteen levels of 28 bits in each of the first quadrant's blocks and in those after them."""
    levels = ("0" * 15 + "1" + u(12, 4000)) * 16
    blocks = "0000000000000100" + levels + ("111100" + levels) * 15
    return START + unit(1, W.header(0, 1, 2) + ue(0) * 2 + se(0) * 2 + ue(11) + se(0) + blocks)


def intra_16x16(luma, chroma):
    return W.sets + unit(5, W.header(2, 0, idr=True) + ue(1 + luma) + ue(chroma) + se(0) + "1")


BROKEN = {
    "intra-mode": lambda: intra_16x16(0, 0),
    "intra-mode, of chroma": lambda: intra_16x16(2, 1),
    "nal-order": lambda: W.sets + unit(9, u(3, 7), 0) + IDR,
    "reserved": lambda: START + unit(22, "1"),
    "range": lambda: still(vui=vui(bytes_denominator=17)),
    "range, primary_pic_type": lambda: START + unit(9, u(3, 0), 0) + W.inter(0, 1, 2, entries=1),
    "range, nal_ref_idc": lambda: unit(9, u(3, 7), 1) + START,
    "slice-header": mixed_slices,
    "slice-header, idr_pic_id": lambda: START + IDR,
    "sps-change": lambda: START + Writer(references=3).sets + W.intra([1], 1, 2),
    "poc": lambda: START + W.intra([1], 1, 0),
    "reordering": lambda: still(vui=vui()) + W.intra([1], 1, 8) + W.intra([1], 2, 4),
    "profile": lambda: still(profile=77, redundant=1),
    "level": lambda: still(level=14),
    "picture-size": lambda: still(size=(29, 1), level=10),
    "dpb": lambda: still(vui=vui(buffering=3)),
    "dpb, of the level": lambda: still(size=(7, 4), level=10, references=16),
    "vectors": lambda: START + W.inter(0, 1, 2, mvd=(0, 1024), entries=1),
    "vectors, too many": many_vectors,
    "ctu-bits": large_macroblock,
}


def findings(bitloupe, path):
    return json.loads(bitloupe("check", path, "--json").text)["findings"]


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_rule_is_found(bitloupe, saved, name):
    found = {each["rule"] for each in findings(bitloupe, saved(BROKEN[name]()))}
    assert found - {"unchecked", "compression-ratio"} == {name.partition(",")[0]}


@pytest.mark.parametrize("name", ["baseline", "high", "mbaff", "4:2:2", "hrd"])
def test_x264_gives_no_error(bitloupe, saved, name):
    assert not [
        each for each in findings(bitloupe, saved(stream(name))) if each["severity"] == "error"
    ]


def test_the_manual_lists_the_rules():
    manual = (Path(__file__).parent.parent / "docs" / "h264.md").read_text()
    assert all(f"| `{name.partition(',')[0]}` |" in manual for name in BROKEN)


def test_the_signalled_buffer_underflows_when_filler_is_added(bitloupe, saved):
    filler = unit(12, "1" * 8 * 40_000, 0)
    assert "cpb-underflow" in {
        each["rule"] for each in findings(bitloupe, saved(stream("hrd") + filler))
    }


def test_a_removal_delay_counts_on_when_its_bits_run_out(opened):
    hrd = ue(0) + u(8, 0) + ue(4000) + ue(20_000) + "0" + u(5, 23) + u(5, 2) * 2 + u(5, 0)
    w = Writer(vui="1" + "0000" + "1" + u(32, 1) + u(32, 50) + "1" + "1" + hrd + "0000")
    data = w.sets + unit(6, sei_message(0, ue(0) + u(24, 9000) * 2), 0)
    for n in range(6):
        data += unit(6, sei_message(1, u(3, 2 * n % 8) + u(3, 0)), 0)
        data += w.intra([1], n, 2 * n, idr=not n)
    (trace,) = Delivery.of(opened(data)).signalled
    assert trace.removal == pytest.approx([0.1 + 0.04 * n for n in range(6)])


def test_bins_need_their_cabac_zero_words(bitloupe, saved):
    units = split_units(stream("hrd"))
    idr = next(place for place, each in enumerate(units) if each[3] & 31 == 5)
    data = b"".join(units[: idr + 1])
    for padding, is_found in ((b"", True), (b"\0\0\3" * 200, False)):
        rules = {each["rule"] for each in findings(bitloupe, saved(data + padding))}
        assert ("bins" in rules) == is_found
