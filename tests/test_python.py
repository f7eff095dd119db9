"""The Python interface, its hooks, and `trace`."""

import json
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import analyzer
from tests.peer import encode, slice_places, split_units

ROOT = Path(__file__).parent.parent
EXAMPLES = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)


def traced(picture, **options):
    elements = []
    picture.trace(elements.append, **options)
    return elements


@pytest.fixture
def stream(saved):
    with analyzer.open(saved(encode("slices=2"), "clip.bin")) as stream:
        yield stream


@pytest.mark.parametrize("number", range(3))
def test_the_manuals_examples(number, monkeypatch):
    assert len(EXAMPLES) == 3
    monkeypatch.chdir(ROOT)
    exec(EXAMPLES[number], {})


def test_a_streams_table_is_that_of_its_pictures(stream):
    for name in ("cus", "slices", "nal_units", "pictures"):
        pieces = [picture.table(name) for picture in stream.pictures[2:5]]
        assert np.array_equal(stream.table(name, 2, 5), np.concatenate(pieces))
    with pytest.raises(ValueError, match="there is no table 'blocks'"):
        stream.table("blocks")
    with pytest.raises(ValueError, match="no range"):
        stream.statistics(3, 3)


def test_statistics_are_those_of_the_command(stream, bitloupe, tmp_path):
    result = bitloupe("stats", tmp_path / "clip.bin", "--json", "--pictures", "1:4")
    assert json.loads(result.text)["files"] == [stream.statistics(1, 4)]


def assert_each_bit_is_covered_once(elements, data, units):
    for offset, size in units[["offset", "size"]].tolist():
        own = [element for element in elements if element.offset == offset]
        ends = [element.position + element.bits for element in own]
        assert [element.position for element in own] == [0, *ends[:-1]]
        assert ends[-1] == 8 * len(data[offset : offset + size].replace(b"\0\0\3", b"\0\0"))


@pytest.mark.parametrize("number", [0, 2])
def test_the_hook_gets_each_bit_and_bin_of_the_totals(number, stream):
    picture = stream.pictures[number]
    elements = traced(picture, bins=True)
    assert_each_bit_is_covered_once(elements, encode("slices=2"), picture.table("nal_units"))
    bits, bins = Counter(), Counter()
    for element in elements:
        bits[element.name] += element.bits
        bins.update((element.name, decision.kind == "bypass") for decision in element.bins)
    for row in picture.elements[picture.elements["group"] != "framing"]:
        name = row["element"]
        assert bits[name] == pytest.approx(row["bits"], abs=1e-3), name
        assert (bins[name, False], bins[name, True]) == (row["context_bins"], row["bypass_bins"])


def test_elements_have_their_blocks_and_values(stream):
    picture = stream.pictures[2]
    sent = {e.block: e.value for e in traced(picture) if e.name == "merge_idx"}
    merged = picture.inter[picture.inter["merge"] == 1][["x", "y", "w", "h", "merge_idx"]]
    assert sent == {row[:4]: row[4] for row in merged.tolist()}
    assert sent


def test_the_trace_of_a_cut_slice_runs_up_to_the_cut(saved):
    units = split_units(encode(frames=1))
    (place,) = slice_places(units)
    data = b"".join(units[:place]) + units[place][:400]
    with analyzer.open(saved(data)) as stream, analyzer.open(saved(encode(frames=1))) as whole:
        elements = traced(stream.pictures[0])
        assert_each_bit_is_covered_once(elements, data, stream.table("nal_units"))
        cut, sound = (
            [(e.name, e.value) for e in side if e.block]
            for side in (elements, traced(whole.pictures[0]))
        )
    assert len(cut) > 1000
    assert cut[:-9] == sound[: len(cut) - 9]  # The arithmetic decoder looks nine bits ahead.


def test_the_command_prints_what_the_hook_gets(stream, bitloupe, tmp_path):
    text = bitloupe("trace", tmp_path / "clip.bin", "--picture", 2, "--bins").text
    lines = [line.split() for line in text.splitlines() if not line.startswith("#")]
    elements = traced(stream.pictures[2], bins=True)
    printed = [line for line in lines if line[0] != "bin"]
    for (place, size, _, name, value, position, bits), element in zip(
        printed, elements, strict=True
    ):
        assert (name.partition("[")[0], value) == (
            element.name,
            str(element.value).replace("None", "-"),
        )
        assert (float(position), float(bits)) == pytest.approx(element[3:5], abs=1e-4)
        assert re.findall(r"\d+", f"{place} {size}") == list(map(str, element.block or ()))
    bins = [(int(line[1]), line[2], int(line[-1])) for line in lines if line[0] == "bin"]
    assert bins == [(b.value, b.kind, b.range) for element in elements for b in element.bins]
    plain = bitloupe("trace", tmp_path / "clip.bin", "--picture", 2).text
    assert plain == re.sub(r"(?m)^    bin .*\n", "", text)
