"""Comparing in the window, by clicks and keys."""

from unittest.mock import patch

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QFileDialog
from skimage.metrics import peak_signal_noise_ratio

from analyzer.compare import maps
from analyzer.compare.frame import Frame
from analyzer.ui.compare.format_dialog import FormatDialog
from analyzer.ui.compare.panel import ComparePanel
from codec.picture import PictureFormat
from tests.peer import encode, ffmpeg_samples
from tests.test_compare import FRAME, LUMA, WIDTH, changed, planes_of, source_samples
from tests.workbench import CTRL, LEFT, click_item, on_screen

pytest_plugins = ["tests.workbench"]
FLAT = "ipratio=1:pbratio=1"


@pytest.fixture
def panel(empty_window, saved, settle):
    empty_window.open_file(saved(encode(f"qp=22:{FLAT}"), "a.bin"))
    settle()
    return empty_window.panel(ComparePanel)


@pytest.fixture
def load(qtbot, empty_window, settle):
    def run(command, path):
        with patch.object(QFileDialog, "getOpenFileName", return_value=(str(path), "")):
            empty_window.commands[command].trigger()
        if dialog := format_dialog(empty_window):
            qtbot.keyClick(dialog, Qt.Key.Key_Return)
        settle()
        empty_window.activateWindow()
        qtbot.waitUntil(empty_window.isActiveWindow)

    return run


def format_dialog(window):
    return next(
        (dialog for dialog in window.findChildren(FormatDialog) if dialog.isVisible()), None
    )


def findings(panel):
    items = map(panel.findings.topLevelItem, range(panel.findings.topLevelItemCount()))
    return {item.text(0): item for item in items}


def test_a_source_gives_curves_maps_and_a_difference(qtbot, panel, load, saved, settle):
    window, source = panel.workbench, source_samples()
    load("open_source", saved(source, "<b>source.yuv"))
    assert dict(window.session.selection.options)["source"] is panel.videos.source
    decoded, original = (
        list(planes_of(d)) for d in (ffmpeg_samples(encode(f"qp=22:{FLAT}")), source)
    )
    expected = [peak_signal_noise_ratio(a[0], b[0]) for a, b in zip(decoded, original, strict=True)]
    assert panel.plot.curves[0].yData == pytest.approx(expected)

    point = panel.plot.mapFromScene(panel.plot.getViewBox().mapViewToScene(QPointF(4, expected[4])))
    qtbot.mouseClick(panel.plot.viewport(), LEFT, pos=point)
    settle()
    assert window.session.selection.picture == 1
    pane = panel.second.pane
    assert np.array_equal(pane.counterpart.planes[0], original[4][0])
    assert "&lt;b&gt;source" in pane.caption.text()

    qtbot.keyClick(window, Qt.Key.Key_E)
    settle()
    assert np.array_equal(pane.counterpart.planes[2], decoded[4][2].astype(int) - original[4][2])
    panel.content.setCurrentText("PSNR map")
    settle()
    (labels,) = pane.drawing.labels
    block = peak_signal_noise_ratio(*(side[4][0][16:32, 32:48] for side in (decoded, original)))
    assert labels.texts[(labels.boxes[:, :2] == (32, 16)).all(axis=1)] == f"{block:.1f}"
    panel.content.setCurrentText("QP difference")
    settle()
    assert pane.counterpart is None
    assert "no\N{NO-BREAK SPACE}QP" in pane.caption.text()


def test_a_raw_source_that_does_not_fit_is_asked_about_again(qtbot, panel, load, saved, settle):
    luma_only = b"".join(frame[0].tobytes() for frame in planes_of(source_samples(4)))
    load("open_source", saved(luma_only, "source.yuv"))
    dialog = format_dialog(panel.workbench)
    assert "does not fit 136x104 4:2:0 8-bit" in dialog.message.text()
    dialog.chroma.setCurrentText("4:0:0")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    settle()
    assert list(panel.overview.curves) == ["PSNR Y", "SSIM"]
    assert findings(panel)["Note"].text(1) == "the source ends after 4 frames"


def test_two_streams_side_by_side_and_by_wipe(qtbot, panel, load, saved, settle):
    window, canvas = panel.workbench, panel.workbench.canvas
    load("open_other", saved(encode(f"qp=45:{FLAT}"), "b.bin"))
    pane = panel.second.pane
    assert "22.00 against 45.00" in findings(panel)["Mean QP"].text(1)
    assert pane.isVisible()
    assert pane.drawing.lines  # B has the overlay too.
    canvas.zoom_to(9, QPointF(60, 60))
    middles = [side.sample_at(QPointF(side.rect().center())) for side in (canvas, pane)]
    assert (pane.zoom, middles[0]) == (9, middles[1])
    qtbot.mouseClick(pane, LEFT, pos=pane.rect().center())
    settle()
    assert window.session.selection.position == middles[1]

    for key in (Qt.Key.Key_X, Qt.Key.Key_Escape, Qt.Key.Key_F7):
        qtbot.keyClick(window, key)
    canvas.fit()
    settle()
    a, b = window.session.view.rgb, panel.second.pane.counterpart.rgb
    y, x = np.argwhere((a != b).all(axis=2)[50:, 100:])[0] + (50, 100)

    def shown():
        return canvas.grab().toImage().pixelColor(on_screen(window, x + 0.5, y + 0.5).toPoint())

    assert shown().getRgb()[:3] == tuple(b[y, x])
    grip = panel.second.cover.grip
    qtbot.mousePress(grip, LEFT)
    qtbot.mouseMove(grip, QPoint(canvas.width(), 9))
    qtbot.mouseRelease(grip, LEFT)
    assert shown().getRgb()[:3] == tuple(a[y, x])
    assert window.session.selection.position is None

    panel.content.setCurrentText("QP difference")
    panel.subject.setCurrentText("Bits by element")
    settle()
    assert set(panel.second.pane.drawing.labels[0].texts) == {"+23"}
    sizes = [len(encode(f"qp={qp}:{FLAT}")) for qp in (22, 45)]
    assert panel.table.source.rows["difference"].sum() == pytest.approx(8 * (sizes[1] - sizes[0]))


def test_the_jump_goes_to_the_first_difference_in_decoding_order(qtbot, panel, load, saved, settle):
    window, samples = panel.workbench, ffmpeg_samples(encode(f"qp=22:{FLAT}"))
    in_cb = 4 * FRAME + LUMA + 30 * WIDTH // 2 + 5
    load("open_other", saved(changed(samples, FRAME + 7, in_cb), "recon.yuv"))
    qtbot.keyClick(window, Qt.Key.Key_D, CTRL)
    panel.content.setCurrentText("Differing samples")
    settle()
    assert (window.session.selection.picture, window.session.selection.position) == (1, (10, 60))
    marked = np.argwhere(panel.second.pane.drawing.fill.rgba[..., 3])
    assert marked.tolist() == [[60, 10], [60, 11], [61, 10], [61, 11]]
    click_item(qtbot, panel.findings, findings(panel)["First difference"])
    settle()
    assert window.session.view.decoded.parsed.coded.output_index == 1
    assert window.session.selection.position == (7, 0)


def test_videos_outlast_a_reload_but_not_another_file(qtbot, panel, load, saved, settle):
    window = panel.workbench
    load("open_source", saved(source_samples(), "source.yuv"))
    old = panel.videos.source
    window.reload()
    settle()
    assert dict(window.session.selection.options)["source"] is panel.videos.source
    assert panel.videos.source not in (old, None)
    load("open_other", saved(b"no stream"))
    assert "stream0.bin" in window.error.text()
    window.open_file(saved(encode(size=(130, 98))))
    settle()
    assert dict(window.session.selection.options).get("source") is None
    assert (panel.overview, panel.second.beside.isVisible()) == (None, False)


def test_a_map_starts_at_the_cropped_frames_corner():
    picture_format = PictureFormat(48, 32, 0, (8,), (4, 12, 2, 14))
    a = np.zeros((16, 32), np.uint8)
    b = np.hstack([a[:, :16], a[:, 16:] + 255])
    drawing = maps.psnr_map(Frame((a,), picture_format), Frame((b,), picture_format), None)
    (labels,), fill = drawing.labels, drawing.fill
    assert (labels.boxes[:, :2].tolist(), labels.texts.tolist()) == (
        [[4, 2], [20, 2]],
        ["=", "0.0"],
    )
    worst = (fill.rgba[..., :3] == maps.QUALITY_SCALE[0]).all(axis=2)
    assert (fill.cell * np.argwhere(worst)[[0, -1]]).tolist() == [[2, 20], [16, 34]]


def test_rate_distortion_curves(qtbot, empty_window, saved):
    empty_window.commands["rate_curves"].trigger()
    dialog = empty_window.panel(ComparePanel).menu.rate_dialog
    source = saved(source_samples(3), "source.yuv"), ""
    sets = [
        ([saved(encode(f"qp={qp}{settings}", frames=3)) for qp in (22, 27, 32, 37)], "")
        for settings in ("", ":keyint=1")
    ]
    with (
        patch.object(QFileDialog, "getOpenFileName", return_value=source),
        patch.object(QFileDialog, "getOpenFileNames", side_effect=sets),
    ):
        for chooser in dialog.choosers.values():
            assert not dialog.start.isEnabled()
            qtbot.mouseClick(chooser, LEFT)
    qtbot.mouseClick(dialog.start, LEFT)
    qtbot.waitUntil(lambda: dialog.curves is not None)
    for curve, (paths, _) in zip(dialog.plot.curves, sets, strict=False):
        assert curve.xData == pytest.approx(sorted(p.stat().st_size * 8 / 3000 for p in paths))
    saving = dialog.curves.delta("psnr_y").bd_rate
    assert dialog.deltas.topLevelItem(0).text(1).startswith(f"BD-rate {saving:+.2f}%")
