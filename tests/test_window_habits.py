"""The timeline, playback, stages, layout, settings and saving."""

import csv
import threading
from unittest.mock import patch

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtGui import QImage, QPalette
from PySide6.QtWidgets import QApplication, QFileDialog

from analyzer.series import ROW, Series, peaks
from analyzer.ui.main_window import MainWindow
from analyzer.ui.panel import Area
from analyzer.ui.panels.block import BlockPanel
from analyzer.ui.panels.statistics import STREAM, StatisticsPanel
from analyzer.ui.resources import SAMPLE
from analyzer.ui.settings import Settings
from analyzer.ui.shell.dialogs import GoToDialog, ShortcutSheet
from analyzer.ui.shell.saving import ExportDialog
from analyzer.ui.theme import KIND_COLOURS
from analyzer.ui.timeline.hierarchy import LIST_COLOURS
from analyzer.ui.timeline.panel import TimelinePanel
from codec.hevc.standard import Hevc
from codec.picture import PictureFormat
from tests.peer import encode
from tests.workbench import CTRL, LEFT, PATIENCE, SHIFT, on_screen, wait_until_idle

pytest_plugins = ["tests.workbench"]


def on_timeline(strip, place):
    return QPoint(round(strip.left_of(place + 0.5)), round(strip.plot.bottom()) - 1)


def colour_at(widget, point):
    return widget.grab().toImage().pixelColor(point)


def test_the_timeline_chooses_pictures_in_either_order(qtbot, window, settle):
    panel, session = window.panel(TimelinePanel), window.session
    strip, known = panel.strip, session.file.index.known
    assert colour_at(strip, on_timeline(strip, 0) - QPoint(9, 9)).name() == KIND_COLOURS[0]
    qtbot.mouseClick(strip, LEFT, pos=on_timeline(strip, 7))
    assert session.selection.picture == 7
    qtbot.keyClick(window, Qt.Key.Key_O)
    qtbot.mouseClick(strip, LEFT, pos=on_timeline(strip, 1))
    qtbot.keyClick(window, Qt.Key.Key_Right)
    assert (known[session.selection.picture].poc, panel.order.currentText()) == (2, "Output order")

    qtbot.keyClick(window, Qt.Key.Key_O)
    qtbot.mousePress(strip, LEFT, SHIFT, on_timeline(strip, 3))
    qtbot.mouseRelease(strip, LEFT, SHIFT, on_timeline(strip, 6))
    settle()
    statistics = window.panel(StatisticsPanel)
    assert statistics.note.text() == "3 to 6"
    assert statistics.table.source.rows["bits"].sum() == pytest.approx(
        sum(p.bits for p in known[3:7])
    )

    qtbot.keyClick(window, Qt.Key.Key_F3)
    strip.repaint()
    settle()
    assert set(strip.in_sight()[1].tolist()) <= set(panel.thumbnails.images)
    middle = panel.thumbnails.images[session.selection.picture].pixelColor(116, 80).getRgb()[:3]
    assert middle == pytest.approx(session.view.rgb[176:178, 255:257].mean(axis=(0, 1)), abs=6)
    qtbot.keyClick(window, Qt.Key.Key_F4)
    picture = known[session.selection.picture]
    image = strip.grab().toImage()
    colours = {image.pixelColor(x, y).name() for x in range(400) for y in range(image.height())}
    assert picture.slice_type == "B"
    assert set(LIST_COLOURS) <= colours


def test_one_peak_in_100_000_pictures_is_drawn_and_can_be_clicked(qtbot, window):
    rows = np.zeros(100_000, ROW)
    rows["bits"], rows["kind"] = 1000, 3
    rows[["bits", "kind"]][54_321] = (90_000, 1)
    assert 54_321 in peaks(rows["bits"], 777)
    window.session.series, strip = Series(rows, True), window.panel(TimelinePanel).strip
    top, image = on_timeline(strip, 54_321), strip.grab().toImage()
    near = {image.pixelColor(top.x() + dx, 8).name() for dx in range(-2, 3)}
    assert KIND_COLOURS[1] in near
    assert strip.picture_at(top.x()) == 54_321


def test_space_plays_every_picture_in_output_order(qtbot, empty_window, settle, saved):
    window, pocs = empty_window, []
    window.open_file(saved(encode("fps=120")))
    settle()
    window.session.viewed.connect(lambda view: pocs.append(view.decoded.parsed.coded.poc))
    qtbot.keyClick(window, Qt.Key.Key_Space)
    qtbot.waitUntil(lambda: not window.commands["play"].isChecked(), timeout=PATIENCE)
    assert pocs == list(range(1, 9))


def test_go_to_and_the_shortcut_sheet(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    sheet = window.findChild(ShortcutSheet)
    listed = [tree.findItems("Ctrl+G", Qt.MatchFlag.MatchRecursive, 1) for tree in sheet.trees]
    assert sum(map(len, listed)) == 1
    sheet.close()
    keys = [key.toString() for action in window.commands.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))

    window.commands["go_to"].trigger()
    dialog = window.findChild(GoToDialog)
    qtbot.keyClicks(dialog.entry, "99")
    qtbot.keyClick(dialog.entry, Qt.Key.Key_Return)
    assert dialog.hint.text() == "The stream has pictures 0 to 24."
    qtbot.keyClicks(dialog.entry, "POC 4")
    qtbot.keyClick(dialog.entry, Qt.Key.Key_Return)
    assert window.session.file.index.known[window.session.selection.picture].poc == 4


def test_stages_and_components_show_their_own_samples(qtbot, window, settle):
    qtbot.keyClick(window, Qt.Key.Key_X)
    qtbot.keyClick(window, Qt.Key.Key_8)
    window.canvas.reveal((300, 200, 1, 1), zoom=6)
    stages = window.session.view.scene.stages
    shown = (stages.prediction, None, stages.before_deblocking, stages.before_sao, stages.final)
    for key, planes in zip("12345", shown, strict=True):
        qtbot.keyClick(window, key, CTRL)
        settle()
        value = planes[1][100, 150] if planes else 128 + 4 * stages.residual[1][100, 150]
        point = on_screen(window, 300.5, 200.5).toPoint()
        assert colour_at(window.canvas, point).getRgb()[:3] == (value,) * 3
    qtbot.mouseMove(window.canvas, point)
    luma, cb, cr = stages.final
    assert (
        window.pointer.text()
        == f"300, 200:  Y {luma[200, 300]}  Cb {cb[100, 150]}  Cr {cr[100, 150]}"
    )


def test_outlines_stay_on_their_samples_under_a_conformance_window(
    qtbot, empty_window, settle, saved
):
    window, canvas = empty_window, empty_window.canvas
    window.open_file(saved(encode(size=(130, 98), frames=1)))
    settle()
    qtbot.keyClick(window, Qt.Key.Key_8)  # Chroma is near grey, so that a line stands out.
    settle()
    cus = window.session.view.decoded.parsed.tables.cus
    for zoom in (1, 2.5, 4):
        canvas.reveal((0, 0, 130, 98), zoom)
        image = canvas.grab().toImage()
        for x, y, size in cus[["x", "y", "size"]][(cus["x"] > 0) & (cus["y"] < 64)].tolist():
            side = on_screen(window, x, y + size / 2 + 0.5)
            near = [image.pixelColor(int(side.x()) + dx, int(side.y())).red() for dx in (-1, 0, 1)]
            assert max(near) > 255 - (255 - window.session.view.rgb[y + size // 2, x, 0]) / 2
    margin = on_screen(window, 133.5, 50.5).toPoint()
    assert canvas.sample_at(margin.toPointF()) is None
    qtbot.keyClick(window, Qt.Key.Key_M, CTRL)
    assert canvas.sample_at(margin.toPointF()) == (133, 50)
    assert 20 < colour_at(canvas, margin).red() < window.session.view.rgb[50, 133, 0] / 2

    # x265 crops on the right and at the bottom only.
    view = window.session.view
    canvas.show_margin(False)
    canvas.show_picture(
        view.rgb, PictureFormat(136, 104, 1, (8, 8, 8), (6, 0, 10, 0)), view.drawing
    )
    corner = on_screen(window, 6.5, 10.5)
    assert (canvas.sample_at(corner), canvas.sample_at(on_screen(window, 5, 10))) == ((6, 10), None)
    assert colour_at(canvas, corner.toPoint()).red() == view.rgb[10, 6, 0]


def test_long_work_shows_progress_and_is_cancelled(qtbot, window):
    release, parse = threading.Event(), Hevc.parse

    def held_parse(*arguments):
        release.wait(PATIENCE / 1000)
        return parse(*arguments)

    panel = window.panel(StatisticsPanel)
    with patch.object(Hevc, "parse", held_parse):
        panel.scope.setCurrentIndex(STREAM)
        qtbot.waitUntil(window.progress.cancel.isVisible, timeout=PATIENCE)
        assert window.activity.text() == "Counting…"
        qtbot.mouseClick(window.progress.cancel, LEFT)
        release.set()
        wait_until_idle(qtbot, window)
    assert (panel.note.text(), len(panel.table.source.rows)) == ("Cancelled", 0)


def test_the_view_is_saved_and_a_table_exported(qtbot, window, settle, tmp_path):
    with patch.object(QFileDialog, "getSaveFileName", return_value=(str(tmp_path / "out"), "")):
        qtbot.keyClick(window, Qt.Key.Key_S, CTRL)
        settle()
        assert QImage(str(tmp_path / "out.png")).size() == window.picture_area.size()
        qtbot.keyClick(window, Qt.Key.Key_E, CTRL)
        window.findChild(ExportDialog).accept()
        settle()
    with (tmp_path / "out.csv").open() as file:
        assert sum(int(row["bits"]) for row in csv.DictReader(file)) == 8 * SAMPLE.stat().st_size


def test_layout_theme_and_recent_files_are_remembered(qtbot, saved, tmp_path):
    store, path = tmp_path / "window.ini", saved(encode(), "a&b, c.bin")
    store.write_text("[General]\nopacity=nonsense\nof_a_later_release=1\n")

    def started():
        window = MainWindow(Settings(QSettings(str(store), QSettings.Format.IniFormat)))
        qtbot.addWidget(window)
        window.show()
        recent = window.settings.recent_files
        window.open_file(path)
        wait_until_idle(qtbot, window)
        return window, window.workspace.docks[window.panel(BlockPanel)], recent

    window, dock, recent = started()
    assert (window.dockWidgetArea(dock), recent) == (Area.RightDockWidgetArea, [])
    window.addDockWidget(Area.LeftDockWidgetArea, dock)
    for name in ("light", "qp", "picture_only"):
        window.commands[name].trigger()
    window.close()

    window, dock, recent = started()
    assert (window.dockWidgetArea(dock), dock.isVisible()) == (Area.LeftDockWidgetArea, True)
    assert (recent, window.session.selection.overlays) == ([path], {"cu", "qp"})
    assert QApplication.palette().color(QPalette.ColorRole.Base).name() == "#ffffff"
    window.commands["reset_layout"].trigger()
    assert window.dockWidgetArea(dock) == Area.RightDockWidgetArea
    window.close()
    assert {"version=1", "of_a_later_release=1"} <= set(store.read_text().splitlines())
