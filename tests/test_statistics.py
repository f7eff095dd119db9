"""`stats`, against sums over the exported tables and the trace."""

import csv
import io
import json
import os
from collections import Counter

import numpy as np
import pytest

import analyzer
from analyzer import splits
from analyzer.cli.processes import on_processes
from tests.peer import encode

SETTINGS = "temporal-layers=3:rect=1:ref=3"


@pytest.fixture
def stream(saved, monkeypatch):
    monkeypatch.setattr(splits, "PICTURES_AT_ONCE", 4)
    with analyzer.open(saved(encode(SETTINGS))) as stream:
        yield stream


def summed(rows, label, figure):
    sums = Counter()
    for row in rows:
        sums[row[label]] += row[figure]
    return sums


@pytest.mark.parametrize("figure", ["count", "bits", "context_bins", "bypass_bins"])
def test_the_parts_of_each_split_add_up(figure, stream):
    report = stream.statistics()
    for by, split in report["splits"].items():
        assert (len(split["totals"]) > 1) == (by != "layer")
        for level, label in (("elements", "element"), ("groups", "group")):
            whole = summed(report[level], label, figure)
            assert summed(split[level], label, figure) == pytest.approx(whole, abs=0.01)
            parts = summed(split["totals"], by, figure)
            assert summed(split[level], by, figure) == pytest.approx(parts, abs=0.01)


def test_the_splits_agree_with_the_tables_and_the_trace(stream):
    found = stream.statistics()["splits"]
    pictures, residuals = stream.table("pictures"), stream.table("residuals")

    def bits(by, level="totals"):
        rows = [row for row in found[by][level] if row.get("group", "residual") == "residual"]
        return summed([row for row in rows if row[by] != "none"], by, "bits")

    def expected(*arguments):
        return pytest.approx({str(k): v for k, v in summed(*arguments).items()}, abs=0.1)

    assert bits("temporal_id") == expected(pictures, "temporal_id", "bits")
    assert bits("slice_type") == expected(stream.table("slices"), "slice_type", "ctu_bits")
    assert bits("size", "groups") == expected(residuals, "size", "bits")
    elements = []
    for picture in stream.pictures:
        picture.trace(elements.append)
    rows = [element._asdict() for element in elements if element.block]
    assert bits("component") == expected(rows, "component", "bits")


def test_histograms_agree_with_the_tables(stream):
    found = stream.statistics()["histograms"]
    cus, intra, inter, sao = map(stream.table, ("cus", "intra", "inter", "sao"))
    vectors = [
        vector
        for x in "01"
        for vector in inter[inter[f"ref_idx_l{x}"] >= 0][[f"mv_l{x}_x", f"mv_l{x}_y"]].tolist()
    ]
    lengths = np.hypot(*np.transpose(vectors)) / 4
    used = (inter["ref_idx_l0"] >= 0) + 2 * (inter["ref_idx_l1"] >= 0)
    luma_sao = sao[sao["component"] == 0][["type", "class"]].tolist()
    quarters, angles = ("0", ".25", ".5", ".75"), (0, 90, 135, 45)
    expected = {
        "cu_size": cus["size"],
        "part_mode": cus["part_mode"],
        "intra_kind": ["predicted"] * sum(cus["pred_mode"] == "intra"),
        "qp": cus["qp"],
        "tu_size": stream.table("tus")["size"],
        "mpm_idx": ["miss" if index < 0 else index for index in intra["mpm_idx"]],
        "merge_idx": ["not merged" if index < 0 else index for index in inter["merge_idx"]],
        "direction": [("L0", "L1", "both")[lists - 1] for lists in used],
        "ref_idx_l0": inter["ref_idx_l0"][inter["ref_idx_l0"] >= 0],
        "mv_length": [f"up to {2 ** max(np.ceil(np.log2(n)), 0):g}" if n else 0 for n in lengths],
        "mv_fraction": [f"x {quarters[x % 4]} y {quarters[y % 4]}" for x, y in vectors],
        "sao_luma": [kind if kind == "band" else f"edge {angles[n]}" for kind, n in luma_sao]
        + ["off"] * (len(stream.table("ctus")) - len(luma_sao)),
    }
    for name, values in expected.items():
        assert summed(found[name], "value", "count") == Counter(map(str, values)), name
        assert sum(row["share"] for row in found[name]) == pytest.approx(1)
    modes = {int(row["value"].split()[0]): row["count"] for row in found["intra_mode"]}
    assert modes == Counter(intra["luma_mode"])
    assert sum(row["area"] for row in found["sao_luma"]) == 9 * 136 * 104


def test_several_files_give_one_table_on_any_number_of_processes(bitloupe, saved):
    paths = saved(encode()), saved(b"no stream"), saved(encode(frames=3))
    alone, together = (bitloupe("stats", *paths, "-o", "-", "--jobs", jobs) for jobs in (1, 2))
    assert alone == together
    assert (together.status, together.errors.count("\n")) == (2, 1)
    rows = [row for row in csv.DictReader(io.StringIO(together.text)) if not row["split"]]
    elements = [row | {"bits": float(row["bits"])} for row in rows if row["kind"] == "element"]
    sizes = {str(path): 8 * path.stat().st_size for path in paths[::2]}
    assert summed(elements, "file", "bits") == pytest.approx(sizes)
    assert {row["bits"] for row in rows if row["kind"] == "qp"} == {""}
    printed = bitloupe("stats", *paths, "--by", "component").text
    assert printed.count("Element") == 1
    assert sum(" Cb " in line and "sig_coeff_flag" in line for line in printed.splitlines()) == 2


def test_no_file_is_overwritten_and_none_is_written_for_nothing(bitloupe, saved):
    stream, old = saved(encode(), "stream.csv"), saved(b"old", "old.csv")
    assert "would overwrite" in bitloupe("stats", saved(encode()), stream, "-o", stream).errors
    assert bitloupe("stats", saved(b""), "-o", old).status == 2
    assert (stream.read_bytes(), old.read_bytes()) == (encode(), b"old")


def test_json_keeps_its_first_keys(bitloupe, saved):
    (report,) = json.loads(bitloupe("stats", saved(encode()), "--json").text)["files"]
    assert list(report)[:6] == ["file", "pictures", "bits", "groups", "elements", "area_shares"]
    assert list(report["groups"][0])[:2] == ["group", "bits"]
    assert list(report["elements"][0])[:4] == ["element", "group", "count", "bits"]


def name_or_die(path):
    return os._exit(1) if path == "fatal" else path


def test_a_process_that_dies_costs_only_its_own_file(capsys):
    assert list(on_processes(name_or_die, ["fatal", "a"], 1)) == [None, "a"]
    assert "fatal: its process was killed" in capsys.readouterr().err


def test_a_pattern_that_the_shell_leaves_is_expanded(bitloupe, saved, tmp_path):
    paths = [str(saved(encode(frames=2), name)) for name in ("a.bin", "b[1].bin")]
    report = json.loads(bitloupe("stats", tmp_path / "*.bin", paths[1], "--json").text)
    assert [each["file"] for each in report["files"]] == [*paths, paths[1]]
