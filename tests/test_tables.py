"""`export`: each table against the manual, and against the other tables."""

import csv
import io
import json
import re
import tracemalloc
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import analyzer
from analyzer.export import export
from analyzer.rows import ABSENT
from analyzer.tables import TABLE_NAMES
from analyzer.text import spreadsheet_cell
from tests.peer import encode, slice_places, split_units

MANUAL = (Path(__file__).parent.parent / "docs/tables.md").read_text("utf-8")
SECTIONS = dict(section.split("\n", 1) for section in MANUAL.split("\n## ")[1:])


def units_in(section):
    rows = re.findall(r"^\| (`.*?`) \| (.*?) \|", section, re.M)
    return {name: unit for names, unit in rows for name in re.findall(r"`(\w+)`", names)}


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def table(saved):
    with analyzer.open(saved(encode("slices=2:ref=3"))) as stream:
        yield stream.table


@pytest.mark.parametrize("name", TABLE_NAMES)
def test_the_manual_gives_each_column_a_unit(name, table):
    shared, introduction = units_in(SECTIONS["Shared columns"]), SECTIONS[name].partition("|")[0]
    units = {column: unit for column, unit in shared.items() if f"`{column}`" in introduction}
    units |= units_in(SECTIONS[name])
    assert set(units) == set(table(name, 0, 2).dtype.names)
    assert all(unit.strip() for unit in units.values())


@pytest.mark.parametrize("name", TABLE_NAMES)
def test_the_three_formats_hold_the_same_table(name, bitloupe, saved, tmp_path):
    command = ["export", saved(encode(frames=3)), name]
    for ending in ("jsonl", "NPZ"):
        assert bitloupe(*command, "-o", tmp_path / f"table.{ending}").status == 0
    lines = list(map(json.loads, (tmp_path / "table.jsonl").read_text().splitlines()))
    assert lines
    assert rows_of(bitloupe(*command).text) == [
        {
            key: "" if v is None else spreadsheet_cell(v) if type(v) is str else str(v)
            for key, v in line.items()
        }
        for line in lines
    ]
    with np.load(tmp_path / "table.NPZ") as archive:
        assert archive[name].dtype.names == tuple(lines[0])
        stored = [tuple(ABSENT if v is None else v for v in line.values()) for line in lines]
        assert archive[name].tolist() == stored


def test_a_table_without_rows_still_has_its_header(bitloupe, saved, table):
    result = bitloupe("export", saved(encode()), "inter", "--pictures", "0")
    assert result.text == ",".join(table("inter").dtype.names) + "\n"


def test_the_tables_agree_on_bits(table):
    elements, cus, ctus = table("elements"), table("cus"), table("ctus")
    residuals, slices = table("residuals"), table("slices")

    def group(name):
        return elements["bits"][elements["group"] == name].sum()

    for ours, theirs in (
        (table("nal_units")["bits"], 8 * len(encode("slices=2:ref=3"))),
        (table("intra")["bits"], group("intra")),
        (table("inter")["bits"], group("motion")),
        (residuals["bits"], group("residual")),
        (table("tus")["bits"], residuals["bits"][residuals["component"] == 0].sum()),
        (ctus["bits_sao"], group("sao")),
        (slices["ctu_bits"], ctus["bits"].sum()),
        *((cus[name], group(name[5:])) for name in cus.dtype.names if name.startswith("bits_")),
    ):
        assert ours.sum() == pytest.approx(theirs, abs=0.1)
    assert 0 < table("sao")["bits"].sum() <= group("sao")
    assert slices["ctus"].sum() == len(ctus) == 9 * 6
    assert (slices["bits"] > slices["ctu_bits"]).all()


def test_reference_pocs_and_differences_are_those_that_were_sent(table):
    inter, slices, cus = table("inter"), table("slices"), table("cus")
    for row in inter[::7]:
        inside = [(cus[a] <= row[a]) & (row[a] < cus[a] + cus["size"]) for a in "xy"]
        (cu,) = cus[(cus["picture"] == row["picture"]) & inside[0] & inside[1]]
        (part,) = slices[(slices["picture"] == cu["picture"]) & (slices["slice"] == cu["slice"])]
        for x in "01":
            pocs = [*map(int, part[f"ref_pocs_l{x}"].split()), 0]
            assert row[f"ref_poc_l{x}"] == pocs[row[f"ref_idx_l{x}"]]
    counts = dict(table("elements")[["element", "count"]].tolist())
    differences = np.array([inter[name] for name in inter.dtype.names if name.startswith("mvd")])
    assert np.count_nonzero(differences) == counts["mvd_sign_flag"]
    assert inter["ref_idx_l0"].max() > 0


@pytest.mark.parametrize("pix_fmt", ["yuv420p", "yuv422p10le", "gray"])
def test_coefficients_lie_in_their_blocks(pix_fmt, saved):
    with analyzer.open(saved(encode("signhide=0", frames=2, pix_fmt=pix_fmt))) as stream:
        levels, blocks, elements = map(stream.table, ("coefficients", "residuals", "elements"))
        assert (stream.table("intra")["chroma_mode"] == -1).all() == (pix_fmt == "gray")
    place = ["picture", "x", "y", "component", "size"]
    assert Counter(levels[place].tolist()) == dict(
        zip(blocks[place].tolist(), blocks["coefficients"], strict=True)
    )
    assert len(levels) == elements[elements["element"] == "coeff_sign_flag"]["count"]
    assert levels["level"].all()
    assert (np.maximum(levels["column"], levels["row"]) < levels["size"]).all()
    assert all(blocks["x"][blocks["component"] == n].max() > 100 for n in set(blocks["component"]))


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("a;+b", "a;'+b"),
        ("\t=1", "\\t=1"),
        ("-12", "-12"),
        ("qp=3", "qp=3"),
    ],
)
def test_cells_are_never_formulas(text, cell):
    assert spreadsheet_cell(text) == cell


@pytest.mark.parametrize("text", [b'=HYPERLINK("x")', b"settings \x1b[2J\x07 and more settings"])
def test_text_from_the_stream_stays_text(text, bitloupe, saved):
    units, payload = split_units(encode(frames=1)), b"\x11" * 16 + text
    units.insert(
        slice_places(units)[0], b"\0\0\1\x4e\1\5" + bytes([len(payload)]) + payload + b"\x80"
    )
    path = saved(b"".join(units), "=a\x1b.bin")
    commands = ("export", "headers"), ("export", "nal_units"), ("trace", "--picture=0"), ("stats",)
    outputs = [bitloupe(command, path, *rest).text for command, *rest in commands]
    assert all(output.replace("\n", "").isprintable() for output in outputs)
    cells = [cell for row in rows_of(outputs[0]) + rows_of(outputs[1]) for cell in row.values()]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]
    assert any(text[1:8].decode() in cell for cell in cells)


def test_yuview_gets_cropped_frames_in_output_order(bitloupe, saved):
    path = saved(encode(size=(130, 98)))
    text = bitloupe("export", path, "yuview").text
    lines = [line.split(";") for line in text.splitlines()]
    header = [line for line in lines if line[0] == "%"]
    assert header[:2] == [
        ["%", "syntax-version", "v1.2"],
        ["%", "seq-specs", "bitloupe", "0", "130", "98", "25", ""],
    ]
    types = {line[3]: int(line[2]) for line in header if line[1] == "type"}
    rows = [list(map(int, line)) for line in lines[len(header) :]]
    assert [(row[0], row[5]) for row in rows] == sorted((row[0], row[5]) for row in rows)
    assert sum(row[3] * row[4] for row in rows if row[5] == types["QP"]) == 9 * 130 * 98
    with analyzer.open(path) as stream:
        inter = stream.pictures[1].inter
    vectors = inter[(inter["x"] < 130) & (inter["y"] < 98)][["x", "y", "mv_l0_x", "mv_l0_y"]]
    in_frame = [row for row in rows if (row[0], row[5]) == (4, types["MV L0"])]
    assert [(*row[1:3], *row[6:]) for row in in_frame] == vectors.tolist()
    assert "must end in .csv" in bitloupe("export", path, "yuview", "-o", "a.npz").errors


@pytest.mark.parametrize("ending", [".csv", ".npz"])
def test_memory_does_not_grow_with_the_stream(ending, opened, tmp_path):
    peaks = []
    for repeats in (2, 10):
        file = opened(encode(frames=3) * repeats)
        file.index.all()
        tracemalloc.start()
        export(file, "coefficients", tmp_path / f"table{ending}")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]
