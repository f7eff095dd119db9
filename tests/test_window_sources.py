"""Tracks, layers, HEIF grids and init segments in the window."""

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPointF, Qt

from analyzer.ui.panels.statistics import StatisticsPanel
from analyzer.ui.shell.headers_dialog import HeadersDialog
from analyzer.ui.shell.sources import Sources
from tests.container_writer import FILE_TYPE, heif, hvcc, movie, muxed, sample_entry
from tests.layer_writer import resampled_layers, two_layers
from tests.peer import encode
from tests.workbench import LEFT, PATIENCE

pytest_plugins = ["tests.workbench"]


def test_a_layer_with_its_base_and_its_resampled_reference(qtbot, empty_window, settle, saved):
    window, sources = empty_window, empty_window.findChild(Sources)
    window.open_file(saved(resampled_layers((192, 128))))
    settle()
    window.go_to(2)
    settle()
    base = window.session.view
    assert (sources.layer.count(), sources.track.isVisible()) == (2, False)
    sources.layer.setCurrentIndex(1)
    settle()
    assert "192×128" in window.sequence.text()
    assert window.session.view.decoded.parsed.coded.poc == base.decoded.parsed.coded.poc
    qtbot.keyClick(window, Qt.Key.Key_Y)
    settle()
    assert window.session.view.drawing.legend[1].text == "from another layer (100%)"

    sources.beside.setCurrentIndex(1)
    settle()
    assert np.array_equal(sources.pane.counterpart.planes[0], base.planes[0])
    sources.beside.setCurrentText("Layer 0 as a reference")
    settle()
    assert np.array_equal(sources.pane.counterpart.planes[0], window.session.view.planes[0])
    statistics = window.panel(StatisticsPanel)
    own_bits = window.session.view.decoded.parsed.coded.bits
    assert statistics.table.source.rows["bits"].sum() == pytest.approx(own_bits, abs=0.1)
    statistics.subject.setCurrentText("Bits by layer")
    assert statistics.table.source.rows["layer"].tolist() == ["0", "1"]


def test_a_stereo_stream_opens_with_both_eyes(qtbot, empty_window, settle, saved):
    window, sources = empty_window, empty_window.findChild(Sources)
    window.open_file(saved(two_layers()))
    settle()
    assert sources.pane.isVisible()
    assert sources.pane.counterpart.parsed.coded.layer == 1
    qtbot.keyClick(window, Qt.Key.Key_8)
    settle()
    assert sources.pane.component == 1, "its sample values are those of the plane that is shown"

    sources.beside.setCurrentIndex(0)
    window.reload()
    settle()
    assert not sources.pane.isVisible()


def test_h264_is_described_in_its_own_words(qtbot, empty_window, settle, saved):
    window = empty_window
    window.open_file(saved(encode(codec="libx264")))
    settle()
    for key in (Qt.Key.Key_X, Qt.Key.Key_6, Qt.Key.Key_F, Qt.Key.Key_C):
        qtbot.keyClick(window, key)
        settle()
    legend = [entry.text for entry in window.session.view.drawing.legend]
    assert legend == ["no field macroblocks", "borders of 1 slice group"]
    assert window.commands["cu"].text() == "Macroblock outlines"
    assert not window.commands["before SAO"].isEnabled()
    block = window.session.view.block
    (sent,) = next(e.values for e in block.cu_elements if e.name == "intra_chroma_pred_mode")
    name = ("DC", "horizontal", "vertical", "plan")[sent]
    assert block.sections[1].values["chroma mode"].startswith(f"{sent} ({name}")

    window.open_file(saved(encode()))
    settle()
    assert window.commands["cu"].text() == "Coding unit outlines"
    assert window.commands["before SAO"].isEnabled()


def test_a_track_a_grid_and_an_init_segment(qtbot, empty_window, settle, saved, bitloupe, tmp_path):
    window, sources = empty_window, empty_window.findChild(Sources)
    window.open_file(saved(muxed("mp4", tracks=2, frames=3)))
    settle()
    sources.track.setCurrentIndex(1)
    settle()
    assert "80×" in window.sequence.text()

    stills = [encode(f"qp={qp}", 1, (64, 64)) for qp in (20, 30, 40, 50)]
    window.open_file(path := saved(heif(stills, grid=(2, 2, 100, 90))))
    settle()
    qtbot.mouseClick(
        sources.grid, LEFT, pos=sources.grid.to_screen().map(QPointF(70.5, 5.5)).toPoint()
    )
    settle()
    assert (window.session.selection.picture, window.session.selection.position) == (1, (6, 5))
    assert bitloupe("render", path, "--picture", 0, "--grid", "-o", tmp_path / "a.png").status == 0
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (100, 90)
        assert image.getpixel((70, 5)) == tuple(window.session.view.rgb[5, 6])

    window.open_file(saved(FILE_TYPE + movie([sample_entry(hvcc(encode()))])))
    qtbot.waitUntil(window.error.isVisible, timeout=PATIENCE)
    assert "media segments are missing" in window.error.text()
    sps = window.findChild(HeadersDialog).tabs.widget(1)
    (width,) = sps.findItems("pic_width_in_luma_samples", Qt.MatchFlag.MatchRecursive)
    assert width.text(1) == "136"
