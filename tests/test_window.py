"""The window, driven by clicks and keys."""

import threading
from unittest.mock import patch

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QToolButton

import analyzer
from analyzer.overlays import OVERLAYS
from analyzer.ui.resources import SAMPLE
from analyzer.ui.session import PREFETCHED
from codec.hevc.standard import Hevc
from tests.peer import encode
from tests.workbench import LEFT, PATIENCE, PLAIN, on_screen, tree_rows

pytest_plugins = ["tests.workbench"]


def wait_for_title(qtbot, window, name):
    qtbot.waitUntil(lambda: window.windowTitle().startswith(name), timeout=PATIENCE)


def test_the_first_picture_is_shown_in_its_own_colours(qtbot, window, settle):
    assert "Picture 0" in window.caption.text()
    assert "MD5 matches" in window.caption.text()
    qtbot.keyClick(window, Qt.Key.Key_2)
    settle()
    window.canvas.zoom_to(4)
    shown = window.canvas.grab().toImage().pixelColor(on_screen(window, 300.5, 200.5).toPoint())
    signalled = tuple(window.session.view.rgb[200, 300])
    assert shown.getRgb()[:3] == signalled
    window.commands["BT.2020"].trigger()
    settle()
    assert tuple(window.session.view.rgb[200, 300]) != signalled


def test_keys_step_through_the_pictures(qtbot, window, settle):
    for key, expected in (
        ("Left", 0),
        ("Right", 1),
        ("End", 24),
        ("Right", 24),
        ("Left", 23),
        ("Home", 0),
    ):
        qtbot.keyClick(window, getattr(Qt.Key, f"Key_{key}"))
        settle()
        assert window.caption.text().startswith(f"Picture {expected} ")
        assert window.navigator.slider.value() == window.navigator.number.value() == expected

    # A typed number goes to its picture, and toggles no overlay.
    box = window.navigator.number
    box.setFocus()
    box.selectAll()
    qtbot.keyClicks(box, "12")
    qtbot.keyClick(box, Qt.Key.Key_Return)
    settle()
    assert (window.session.selection.picture, window.session.selection.overlays) == (12, {"cu"})


def test_decoding_is_off_the_window_thread_and_drops_stale_requests(qtbot, window, settle):
    threads, release, parse = [], threading.Event(), Hevc.parse

    def held_parse(*arguments):
        threads.append(threading.current_thread())
        release.wait(PATIENCE / 1000)
        return parse(*arguments)

    shown = []
    window.session.viewed.connect(lambda view: shown.append(view.selection.picture))
    with patch.object(Hevc, "parse", held_parse):
        for _ in range(20):
            qtbot.keyClick(window, Qt.Key.Key_Right)
        assert window.activity.text() == "Decoding picture 20…"
        release.set()
        settle()
    assert [picture for picture in shown if picture > PREFETCHED] == [20]
    assert threading.main_thread() not in threads


def test_each_overlay_has_a_key_a_button_and_a_legend(qtbot, window, settle):
    buttons = {b.defaultAction(): b for b in window.tool_bar.findChildren(QToolButton)}
    qtbot.mouseClick(buttons[window.commands["cu"]], LEFT)
    hidden = {name for name in OVERLAYS if not buttons[window.commands[name]].isVisible()}
    assert hidden == {"field", "layers", "palette", "bv"}
    for name, overlay in OVERLAYS.items():
        if overlay.slow or name in hidden:
            continue
        window.go_to(0 if name in ("intra", "sao", "sao_changes") else 2)
        settle()
        plain = window.canvas.grab().toImage()
        qtbot.keyClick(window, overlay.key.lower())
        settle()
        assert window.session.view.selection.overlays == {name}
        assert "background-color" in window.legend.text()
        # The sample has one slice and one tile, and so no such border.
        assert (window.canvas.grab().toImage() == plain) == (name in ("slices", "tiles"))
        qtbot.mouseClick(buttons[window.commands[name]], LEFT)
        assert not window.session.selection.overlays


def test_the_wheel_zooms_at_the_pointer_and_a_drag_pans(qtbot, window):
    canvas = window.canvas
    pointer, zoom = on_screen(window, 100, 80), canvas.zoom
    wheel = QWheelEvent(
        pointer, pointer, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, PLAIN,
        Qt.ScrollPhase.NoScrollPhase, False,
    )  # fmt: skip
    QApplication.sendEvent(canvas, wheel)
    assert canvas.zoom == pytest.approx(2 * zoom)
    assert (on_screen(window, 100, 80) - pointer).manhattanLength() < 1e-6

    qtbot.mousePress(canvas, LEFT, pos=QPoint(300, 300))
    qtbot.mouseMove(canvas, QPoint(340, 270))
    qtbot.mouseRelease(canvas, LEFT, pos=QPoint(340, 270))
    assert (on_screen(window, 100, 80) - pointer - QPointF(40, -30)).manhattanLength() < 1e-6
    assert window.session.selection.position is None
    window.commands["fit"].trigger()
    assert canvas.zoom == zoom


def test_a_click_shows_the_block_with_its_bits(qtbot, window, settle):
    with analyzer.open(SAMPLE) as stream:
        cus = stream.pictures[1].cus
    cu = min(
        cus[cus["pred_mode"] == "inter"], key=lambda cu: abs(cu["x"] - 256) + abs(cu["y"] - 176)
    )
    window.go_to(1)
    for zoom in (1, 1.7, 4):
        qtbot.keyClick(window, Qt.Key.Key_Escape)
        window.canvas.zoom_to(zoom)
        point = on_screen(window, cu["x"] + 2, cu["y"] + 2).toPoint()
        qtbot.mouseClick(window.canvas, LEFT, pos=point)
        settle()
        values = tree_rows(window.values)["CU"]
        assert values[""] == f"{cu['size']}×{cu['size']} at {cu['x']}, {cu['y']}"
        assert (values["QP"], values["bits"]) == (str(cu["qp"]), f"{cu['bits']:.2f}")
    bits = tree_rows(window.block_bits)["This CU"]
    assert bits[""] == values["bits"]
    assert {"cu_skip_flag", "merge_flag"} <= set(bits)


def test_file_open_and_a_drop_show_the_new_file(qtbot, window, saved):
    window.go_to(5)
    with patch.object(
        QFileDialog, "getOpenFileName", return_value=(str(saved(encode(), "a.bin")), "")
    ):
        window.commands["open"].trigger()
    wait_for_title(qtbot, window, "a.bin")
    assert window.caption.text().startswith("Picture 0 ")
    assert "136×104" in window.sequence.text()

    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(saved(encode(size=(130, 98)), "b é.265"))])
    for event in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            window, event(QPointF(9, 9), Qt.DropAction.CopyAction, mime, LEFT, PLAIN)
        )
    wait_for_title(qtbot, window, "b é.265")
    assert "130×98" in window.sequence.text()


def test_a_bad_file_is_named_as_plain_text_and_the_open_one_stays(qtbot, window, settle, saved):
    window.open_file(saved(b"", "<b>empty.bin"))
    qtbot.waitUntil(window.error.isVisible, timeout=PATIENCE)
    assert window.error.text() == "<b>empty.bin: the file is empty"
    assert window.error.textFormat() == Qt.TextFormat.PlainText
    window.go_to(3)
    settle()
    assert window.caption.text().startswith("Picture 3 ")


def test_a_cut_file_shows_its_picture_with_a_warning(qtbot, empty_window, saved):
    window = empty_window
    window.open_file(saved(SAMPLE.read_bytes()[:9000], "cut.bin"))
    wait_for_title(qtbot, window, "cut.bin")
    assert "the data is cut short" in window.warning.text()
    assert "decoded" in window.legend.text()


def test_after_a_picture_fails_the_controls_show_the_one_on_screen(
    qtbot, empty_window, settle, saved
):
    window = empty_window
    path = saved(encode(), "rewritten.bin")
    window.open_file(path)
    settle()
    path.write_bytes(bytes(path.stat().st_size))
    with qtbot.waitSignal(window.session.failed, timeout=PATIENCE):
        qtbot.keyClick(window, Qt.Key.Key_End)
        window.commands["qp"].toggle()
    assert "the file has changed" in window.error.text()
    assert window.navigator.number.value() == window.session.selection.picture == 0
    settle()
    assert window.session.view.selection.overlays == {"cu", "qp"}


def test_reload_keeps_the_place_in_a_new_encode(qtbot, empty_window, settle, saved):
    window = empty_window
    window.open_file(saved(encode(), "out.bin"))
    settle()
    window.session.select(picture=6, position=(20, 20))
    window.canvas.zoom_to(3)
    settle()
    for frames, expected in ((9, 6), (3, 2)):
        saved(encode("qp=40", frames=frames), "out.bin")
        qtbot.keyClick(window, Qt.Key.Key_F5)
        settle()
        assert window.caption.text().startswith(f"Picture {expected} ")
        assert (window.navigator.number.value(), window.canvas.zoom) == (expected, 3)
        assert int(tree_rows(window.values)["CU"]["QP"]) >= 40
