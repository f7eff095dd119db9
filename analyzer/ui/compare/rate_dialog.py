"""Rate-distortion curves and BD-rate of two sets of encodes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QFormLayout, QLineEdit, QPushButton

from analyzer.compare import wording
from analyzer.compare.bd_rate import MIN_POINTS
from analyzer.compare.naming import naming
from analyzer.compare.rate_distortion import METRIC_TITLES, Curves, Point, measure
from analyzer.compare.raw_format import FORMAT_EXAMPLE, RawFormat
from analyzer.compare.stream_video import StreamVideo
from analyzer.open_file import OpenFile
from analyzer.text import counted, printable
from analyzer.ui.compare.curves import CurvePlot
from analyzer.ui.compare.videos import read_index
from analyzer.ui.labels import ElidedLabel, PlainLabel
from analyzer.ui.layouts import Chooser, column, row, split
from analyzer.ui.tables import Tree
from analyzer.ui.worker import Task

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

SOURCE, SET_A, SET_B = "Source", "Set A, the anchor", "Set B"
HINT = f"Choose the source, and {MIN_POINTS} or more encodes of it for each set."


class RateDialog(QDialog):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.setWindowTitle("Rate-Distortion Curves")
        self.resize(1000, 620)
        self.curves: Curves | None = None
        self._paths: dict[str, list[Path]] = {name: [] for name in (SOURCE, SET_A, SET_B)}
        self._worker, self._folder = window.session.worker(), ""
        self._lay_out()
        self._worker.stopped.connect(partial(self._show, None, "Stopped."))
        for signal in (window.session.opened, window.session.closed):  # Both cancel all workers.
            signal.connect(self._on_file_changed)
        self._show(None, HINT)

    def _lay_out(self) -> None:
        layout, self._names = QFormLayout(self), {}
        self.choosers = {name: QPushButton("Choose…", autoDefault=False) for name in self._paths}
        self.raw_format = QLineEdit(placeholderText=f"The streams', or such as {FORMAT_EXAMPLE}")
        for name, chooser in self.choosers.items():
            chooser.clicked.connect(partial(self._choose, name))
            label = self._names[name] = ElidedLabel()
            layout.addRow(name, row(chooser, label, grows=label))
        layout.insertRow(1, "Format, if raw", self.raw_format)
        self.start, self.message = QPushButton("Measure"), PlainLabel(wraps=True)
        self.start.clicked.connect(self._measure)
        layout.addRow(self.start, self.message)
        self.plot = CurvePlot(zooms=False)
        self.measure = Chooser("The measure of quality", (), lambda _: self._show_metric())
        self._axis = PlainLabel("by kbit a frame")
        self.figures = Tree(("", "kbit a frame", *METRIC_TITLES.values()), range(1, 6))
        self.deltas = Tree(("B against A", "a negative BD-rate is a saving"))
        chart = column(row(self.measure, self._axis, self.plot.key), self.plot, grows=self.plot)
        tables = split(Qt.Orientation.Vertical, (self.deltas, 1), (self.figures, 2))
        layout.addRow(split(Qt.Orientation.Horizontal, (chart, 5), (tables, 6)))

    def propose_source(self, path: Path, given: RawFormat | None) -> None:
        if not self._paths[SOURCE]:
            self._set(SOURCE, [path])
            self.raw_format.setText(str(given or ""))

    def _choose(self, name: str) -> None:
        if name == SOURCE:
            names = [QFileDialog.getOpenFileName(self, "Open the source", self._folder)[0]]
        else:
            names = QFileDialog.getOpenFileNames(self, f"Open the encodes of {name}", self._folder)[
                0
            ]
        if paths := [Path(name) for name in names if name]:
            self._set(name, paths)

    def _set(self, name: str, paths: list[Path]) -> None:
        self._paths[name], self._folder = paths, str(paths[0].parent)
        self._names[name].setText(printable(", ".join(path.name for path in paths)))
        self._worker.cancel()
        self._show(None, HINT)

    def _measure(self) -> None:
        (source,), text = self._paths[SOURCE], self.raw_format.text()
        a, b = self._paths[SET_A], self._paths[SET_B]

        def work(task: Task) -> Curves:
            points = _points([*a, *b], source, RawFormat.parse(text), task)
            return Curves(points[: len(a)], points[len(a) :])

        self._show(None, f"Measuring {counted(len(a) + len(b), 'encode')}…")
        self._worker.submit(
            work,
            lambda curves: self._show(curves, "; ".join(curves.notes)),
            "Measuring encodes",
            partial(self._show, None),
        )

    def _on_file_changed(self, *_: object) -> None:
        if not self.curves:
            self._show(None, HINT)

    def _show(self, curves: Curves | None, message: str) -> None:
        self.curves = curves
        self.message.setText(printable(message))
        source, *sets = self._paths.values()
        self.start.setEnabled(bool(source) and min(map(len, sets)) >= MIN_POINTS)
        self.deltas.clear()
        self.figures.clear()
        if curves:
            for line in wording.deltas(curves):
                self.deltas.add(line)
            for side, points in ((SET_A, curves.a), (SET_B, curves.b)):
                heading = self.figures.add_heading([side])
                for point in points:
                    self.figures.add(_cells(point), heading)
        self.deltas.fit_columns()
        self.figures.fit_columns()
        self.measure.set_names(METRIC_TITLES[name] for name in (curves.metrics if curves else ()))
        self._show_metric()

    def _show_metric(self) -> None:
        for widget in (self.measure, self._axis):
            widget.setVisible(self.curves is not None)
        if not self.curves:
            self.plot.show_curves({})
            return
        a, b = self.curves.curves(self.curves.metrics[self.measure.currentIndex()])
        self.plot.show_curves({"A": np.divide(a, (1000, 1)), "B": np.divide(b, (1000, 1))})
        self.plot.enableAutoRange()


def _points(paths: Sequence[Path], source: Path, given: RawFormat, task: Task) -> list[Point]:
    points: list[Point] = []

    def progress(done: int, total: int) -> None:
        task.progress(len(points) * total + done, len(paths) * total)

    for path in paths:
        with naming(path), OpenFile(path) as file:
            read_index(file, task)
            points.append(measure(StreamVideo(file), source, given, progress=progress))
    return points


def _cells(point: Point) -> list[str]:
    quality = [f"{point.quality[n]:.4f}" if n in point.quality else "" for n in METRIC_TITLES]
    return [printable(Path(point.file).name), f"{point.bits / point.frames / 1000:,.2f}", *quality]
