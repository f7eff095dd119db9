"""The panels, driven by clicks and keys, against the tables and the file's bytes."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QToolButton

import analyzer
from analyzer.ui.panels.block import COEFFICIENTS, SAMPLES, SYNTAX, BlockPanel
from analyzer.ui.panels.buffer import BufferPanel
from analyzer.ui.panels.problems import ProblemsPanel
from analyzer.ui.panels.references import ReferencesPanel
from analyzer.ui.panels.statistics import STREAM, StatisticsPanel
from analyzer.ui.panels.stream import StreamPanel
from analyzer.ui.panels.syntax import SyntaxPanel
from analyzer.ui.panels.syntax_tree import MEANING
from analyzer.ui.panels.units import UnitsPanel
from analyzer.ui.resources import SAMPLE
from tests.peer import encode, slice_places, split_units
from tests.workbench import CTRL, LEFT, SHIFT, click_cell, click_item, tree_rows

pytest_plugins = ["tests.workbench"]


@pytest.fixture(scope="module")
def stream():
    with analyzer.open(SAMPLE) as stream:
        yield stream


def revealed(window, settle, kind):
    window.workspace.reveal(panel := window.panel(kind))
    QApplication.processEvents()
    settle()
    return panel


def click_tab(qtbot, tabs, place):
    qtbot.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(place).center())


def click_byte(qtbot, view, place):
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.cell(place).center().toPoint())


def test_the_costliest_block_waits_for_the_selected_picture(window, settle, stream):
    window.go_to(9)
    window.commands["costliest"].trigger()
    settle()
    cus = stream.pictures[9].cus
    assert window.session.selection.position == cus[cus["bits"].argmax()][["x", "y"]].item()


def test_the_costliest_block_of_the_largest_picture(qtbot, window, settle, stream):
    qtbot.keyClick(window, Qt.Key.Key_End)
    qtbot.keyClick(window, Qt.Key.Key_L)
    settle()
    qtbot.keyClick(window, Qt.Key.Key_C)
    settle()
    picture = max(stream.pictures, key=lambda picture: picture.bits)
    second, cu = np.sort(picture.cus, order="bits")[-2:]
    panel = window.panel(BlockPanel)
    assert list(tree_rows(panel.values)) == ["CTU", "CU", "PU", "TU"]
    assert tree_rows(panel.values)["CU"][""].endswith(f" at {cu['x']}, {cu['y']}")
    total, *costs = map(float, tree_rows(panel.bits)["This CU"].values())
    assert costs == sorted(costs, reverse=True)
    assert total == pytest.approx(cu["bits"], abs=0.01) == pytest.approx(sum(costs), abs=0.1)

    click_tab(qtbot, panel.tabs, SAMPLES)
    settle()
    grids = {grid.title: grid for grid in panel.pages[SAMPLES].view.source.grids}
    (x, y), size = grids["Final"].origin, len(grids["Final"].values)
    assert (x, y) == (cu["x"], cu["y"])
    assert np.array_equal(grids["Final"].values, picture.planes[0][y : y + size, x : x + size])
    summed = grids["Prediction"].values + grids["Residual"].values
    assert np.array_equal(summed.clip(0, 255), grids["Before deblocking"].values)
    model = panel.pages[SAMPLES].view.source
    assert model.index(model.starts[4] + 2, 3).data() == str(picture.planes[0][y + 1, x + 3])

    click_tab(qtbot, panel.tabs, COEFFICIENTS)
    settle()
    levels, scaled = panel.pages[COEFFICIENTS].view.source.grids
    assert levels.values.any()
    assert np.array_equal(np.sign(levels.values), np.sign(scaled.values))

    qtbot.keyClick(window, Qt.Key.Key_C, SHIFT)
    assert window.session.selection.position == (second["x"], second["y"])


def test_a_pps_flag_is_found_in_the_hex_view_and_back(qtbot, window, settle):
    units, syntax = window.panel(UnitsPanel), window.panel(SyntaxPanel)
    qtbot.keyClicks(units.filter, "pps")
    sets = [unit[3:] for unit in split_units(SAMPLE.read_bytes()) if unit[3] >> 1 == 34]
    assert units.model.rowCount() == len(sets)
    click_cell(qtbot, units.table, 0, 1)
    settle()
    assert syntax.hex.data == (pps := sets[0])
    qtbot.keyClicks(syntax.search, "sign_data")
    click_item(qtbot, syntax.tree, syntax.tree.topLevelItem(0))
    settle()
    # After the header: two identifiers of one bit, two flags and three bits.
    assert syntax.hex.marked == range(23, 24)
    assert syntax.detail.text().startswith(f"sign_data_hiding_enabled_flag = {pps[2] & 1}")

    qtbot.keyClick(syntax.search, Qt.Key.Key_Escape)
    for name in ("forbidden_zero_bit", "nal_unit_type", "nuh_layer_id", "forbidden_zero_bit"):
        click_byte(qtbot, syntax.hex, 0)
        settle()
        assert syntax.tree.currentItem().text(0) == name


def test_slice_data_leads_from_a_byte_to_its_block_and_back(qtbot, window, settle):
    syntax, block = window.panel(SyntaxPanel), window.panel(BlockPanel)
    click_tab(qtbot, block.tabs, SYNTAX)
    click_byte(qtbot, syntax.hex, 21)
    settle()
    selection = window.session.selection
    record = block.syntax.source.rows[block.syntax.currentIndex().row()]
    assert record["element"] == selection.element
    assert record["position"] < 22 * 8 and record["position"] + record["bits"] > 21 * 8
    assert set(syntax.hex.marked) & set(range(21 * 8, 22 * 8))

    click_cell(qtbot, block.syntax, 2)
    settle()
    assert syntax.hex.marked.start == int(block.syntax.source.rows[2]["position"])


def test_the_references_of_a_b_picture(qtbot, window, settle, stream):
    window.go_to(2)
    panel = revealed(window, settle, ReferencesPanel)
    rows, blocks = panel.lists.source.rows, stream.pictures[2].inter
    first = {row["entry"]: row for row in rows}
    assert first["L0[0]"]["POC"] < stream.pictures[2].poc < first["L1[0]"]["POC"]
    area = (blocks["w"] * blocks["h"])[blocks["ref_idx_l1"] == 0].sum()
    assert first["L1[0]"]["share"] == pytest.approx(area / (512 * 352))
    assert set(rows["POC"]) <= set(panel.buffer.source.rows["POC"])
    place = rows["entry"].tolist().index("L1[0]")
    click_cell(qtbot, panel.lists, place)
    middle = panel.lists.visualRect(panel.lists.model().index(place, 0)).center()
    qtbot.mouseDClick(panel.lists.viewport(), LEFT, pos=middle)
    assert stream.pictures[window.session.selection.picture].poc == first["L1[0]"]["POC"]


def test_statistics_sort_copy_and_turn_on_a_heat_map(qtbot, window, settle, stream):
    window.go_to(2)
    settle()
    panel, elements = window.panel(StatisticsPanel), stream.pictures[2].elements
    assert list(window.chart.bars.opts["width"]) == pytest.approx(elements["bits"], abs=1e-3)
    click_cell(qtbot, panel.table, 0)
    settle()
    name, bits = elements[0][["element", "bits"]].item()
    assert window.commands["bits"].isChecked()
    assert window.session.view.drawing.legend[1].text == f"{name}, {bits:,.0f} bits:"
    qtbot.keyClick(panel.table, Qt.Key.Key_C, CTRL)
    assert QApplication.clipboard().text().startswith(f"{name}\t{bits}\t")

    qtbot.mouseClick(panel.table.horizontalHeader().viewport(), LEFT, pos=QPoint(30, 5))
    assert panel.table.source.rows["element"].tolist() == sorted(elements["element"])

    panel.scope.setCurrentIndex(STREAM)
    settle()
    assert panel.table.source.rows["bits"].sum() == pytest.approx(8 * SAMPLE.stat().st_size)
    for place in range(panel.subject.count()):
        panel.subject.setCurrentIndex(place)
        rows = panel.table.source.rows
        if panel.subject.currentText() == "Groups over time":
            assert rows["bits"].tolist() == [picture.bits for picture in stream.pictures]
            tops = panel.chart.stacks.layers[len(rows.dtype.names) - 3].opts
            assert tops["y0"] + tops["height"] == pytest.approx(rows["bits"], abs=0.1)
        else:
            assert rows["share"].sum() == pytest.approx(1, abs=1e-3)


def test_a_problem_leads_to_its_element(qtbot, empty_window, settle, saved):
    window, units = empty_window, split_units(encode())
    place = slice_places(units)[3] + 1
    units[place] = units[place][:9] + bytes([units[place][9] ^ 16]) + units[place][10:]
    window.open_file(saved(b"".join(units), "<i>hash.bin"))
    settle()
    panel = revealed(window, settle, ProblemsPanel)
    assert panel.verdict.text().endswith("in 9 pictures; 8 with a matching hash")
    click_cell(qtbot, panel.table, panel.table.source.rows["rule"].tolist().index("picture-hash"))
    settle()
    assert window.session.selection.picture == 3
    assert "does not match" in window.warning.text()
    assert window.panel(SyntaxPanel).tree.currentItem().text(0).startswith("picture_md5")
    summary = tree_rows(revealed(window, settle, StreamPanel).summary)
    assert "<i>hash.bin" in summary["File"][""]
    assert summary["Size"][""] == "136x104"


def test_a_finding_of_the_whole_stream_names_no_picture(empty_window, settle, saved):
    empty_window.open_file(saved(encode("hash=0")))
    settle()
    model = revealed(empty_window, settle, ProblemsPanel).table.source
    place = model.rows["rule"].tolist().index("unchecked")
    assert model.text(place, model.names.index("picture")) == ""


def test_nothing_is_cut_off_in_a_small_window(qtbot, window, settle):
    window.resize(1280, 720)
    qtbot.keyClick(window, Qt.Key.Key_C)
    settle()
    assert window.caption.shown_text.endswith("bits · MD5 matches")
    for tree in (window.panel(SyntaxPanel).tree, window.block_bits):
        assert tree.horizontalScrollBar().maximum() == 0
    summary = revealed(window, settle, StreamPanel).summary
    short, long = (summary.add(["Title", "word " * count]) for count in (1, 40))
    assert summary.visualItemRect(long).height() > 2 * summary.visualItemRect(short).height()


def test_clearing_a_search_gives_the_keys_back(qtbot, window):
    search = window.panel(SyntaxPanel).search
    qtbot.keyClick(window, Qt.Key.Key_F, CTRL)
    qtbot.keyClicks(search, "qp")
    assert search.hasFocus()
    qtbot.mouseClick(search.findChild(QToolButton), LEFT)
    assert (search.text(), search.hasFocus()) == ("", False)


def test_a_wide_syntax_tree_has_a_column_of_meanings(qtbot, window):
    panel = window.panel(SyntaxPanel)
    assert panel.tree.isColumnHidden(MEANING)
    window.resizeDocks([window.workspace.docks[panel]], [600], Qt.Orientation.Horizontal)
    qtbot.waitUntil(lambda: not panel.tree.isColumnHidden(MEANING))
    assert panel.tree.header().length() == panel.tree.viewport().width()


def test_the_signalled_buffer_and_a_given_one(qtbot, empty_window, settle, saved):
    window = empty_window
    window.open_file(saved(encode("hrd=1:vbv-maxrate=300:vbv-bufsize=300:bitrate=200")))
    settle()
    panel = revealed(window, settle, BufferPanel)
    assert panel.fullness.heading.text().endswith("0 underflows, 0 overflows")
    assert 0 < panel.fullness.curve.getData()[1].max() <= 300_000
    panel.schedule.setCurrentIndex(panel.schedule.count() - 1)
    for box in (panel.bit_rate, panel.capacity):
        box.selectAll()
        qtbot.keyClicks(box, "1")
        qtbot.keyClick(box, Qt.Key.Key_Return)
    settle()
    faults = len(panel.fullness.faults.getData()[0])
    assert faults > 0
    assert f"{faults} underflows" in panel.fullness.heading.text()
