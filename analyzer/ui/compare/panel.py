"""The Compare panel: findings that lead to their place, and measures over time."""

import time
from typing import TYPE_CHECKING

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget

from analyzer.compare import wording
from analyzer.compare.comparison import Comparison
from analyzer.compare.counterpart import CONTENTS
from analyzer.compare.overview import Overview, Place
from analyzer.compare.stream_video import StreamVideo
from analyzer.text import printable
from analyzer.ui.compare.curves import CurvePlot
from analyzer.ui.compare.menu import CompareMenu
from analyzer.ui.compare.second_view import LAYOUTS, SecondView
from analyzer.ui.compare.videos import OTHER, SOURCE, Videos
from analyzer.ui.layouts import Chooser, button, column, row, split
from analyzer.ui.panel import Panel
from analyzer.ui.shell.saving import MESSAGE_TIME
from analyzer.ui.tables import Facts, RowsTable
from analyzer.ui.worker import Task
from analyzer.view import View

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

SECONDS_BETWEEN_RESULTS = 0.5
REVEALED_SIZE = 16
HINT = "Open the source, or a second stream or reconstruction as B."


class ComparePanel(Panel):
    title = "Compare"

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.overview: Overview | None = None
        self.videos = Videos(self.session)
        self.second = SecondView(window, self.videos)
        self.menu = CompareMenu(window, self.videos, self.second, self.measure, self._go_to_first)
        self._worker, self._state = self.session.worker(), ""
        self._lay_out(window)
        self.videos.changed.connect(self._forget)
        self.videos.loaded.connect(self._on_loaded)
        self.second.changed.connect(self._show_choices)
        self._worker.stopped.connect(lambda: self._show(self.overview, "stopped part of the way"))
        self.findings.chosen.connect(self._go_to)
        self.plot.clicked.connect(self._on_plot_clicked)
        self._forget()

    def _lay_out(self, window: "MainWindow") -> None:
        choose = self.second.choose
        self.role = Chooser("The video to show", (), lambda _: choose(self.role.currentText()))
        self.content = Chooser("What to show", CONTENTS, lambda n: choose(content=CONTENTS[n]))
        self.placing = Chooser("Where to show it", LAYOUTS, lambda n: choose(layout=LAYOUTS[n]))
        self.subject = Chooser("What to plot or list", (), lambda _: self._show_subject())
        self.findings, self.table = Facts(), RowsTable()
        self.plot = CurvePlot(zooms=True)
        self.cursor_line = pg.InfiniteLine(pen=pg.mkPen("#888888", style=Qt.PenStyle.DashLine))
        self.plot.addItem(self.cursor_line, ignoreBounds=True)
        self.plot.key.setMinimumWidth(1)
        self.plot.key.setWordWrap(True)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.plot)
        self._pages.addWidget(self.table)
        names = {SOURCE: "open_source", OTHER: "open_other"}
        self._openers = {role: button(window.commands[name]) for role, name in names.items()}
        controls = row(self.role, self.content, self.placing, *self._openers.values())
        left = column(controls, self.findings, grows=self.findings)
        heading = row(self.subject, self.plot.key, grows=self.plot.key)
        right = column(heading, self._pages, grows=self._pages)
        self.set_content(split(Qt.Orientation.Horizontal, (left, 1), (right, 1)))

    def refresh(self, view: View) -> None:
        frame = view.decoded.parsed.coded.output_index
        self.cursor_line.setVisible(self.overview is not None and frame is not None)
        self.cursor_line.setValue(frame or 0)

    def measure(self) -> None:
        file, other, source = self.session.file, self.videos.by_role.get(OTHER), self.videos.source
        if not (file and (other or source)):
            return

        def work(task: Task) -> tuple[Overview, str]:
            comparison = Comparison(StreamVideo(file), other, source)
            due = time.monotonic() + SECONDS_BETWEEN_RESULTS

            def progress(done: int, total: int) -> None:
                nonlocal due
                task.progress(done, total)
                if (now := time.monotonic()) > due:
                    task.deliver((Overview.of(comparison), f"so far {done} of {total} frames"))
                    # The copy takes longer as the results grow, and must stay a small share.
                    due = time.monotonic() + SECONDS_BETWEEN_RESULTS + 10 * (time.monotonic() - now)

            comparison.run(progress=progress)
            return Overview.of(comparison), ""

        self._show(None, "starting")
        self._worker.submit(
            work,
            lambda result: self._show(*result),
            "Comparing",
            lambda cause: self._show(self.overview, f"failed: {cause}"),
        )

    def _on_loaded(self, _: str) -> None:
        self.workbench.workspace.reveal(self)
        self.measure()

    def _forget(self) -> None:
        self._worker.cancel()
        self._show(None, "")
        self._show_choices()

    def _show_choices(self) -> None:
        self.role.set_names(self.videos.by_role)
        self.role.show_choice(self.role.findText(self.second.role))
        self.content.show_choice(CONTENTS.index(self.second.content))
        self.placing.show_choice(LAYOUTS.index(self.second.layout))
        for chooser in (self.role, self.content, self.placing):
            chooser.setVisible(bool(self.videos.by_role))
        for role, opener in self._openers.items():
            opener.setVisible(role not in self.videos.by_role)

    def _show(self, overview: Overview | None, state: str) -> None:
        """`state` says why the results are not those of the whole stream."""
        self.overview, self._state, tree = overview, state, self.findings
        scrolled = tree.verticalScrollBar().value()
        tree.clear()
        if state:
            tree.add_heading(["Incomplete", state])
        elif not overview:
            tree.add_hint(HINT)
        for title, text in overview.findings if overview else ():
            place = overview.places.get(title) if overview else None
            item = tree.add([title, printable(text)], payload=place)
            if place:
                item.setForeground(1, self.palette().link())
        tree.fit_columns()
        tree.verticalScrollBar().setValue(scrolled)
        self.subject.set_names([*overview.curves, *overview.tables] if overview else ())
        self.subject.setVisible(bool(self.subject.count()))
        self._show_subject()
        self.invalidate()

    def _show_subject(self) -> None:
        name, overview = self.subject.currentText(), self.overview
        self.plot.show_curves(overview.curves.get(name, {}) if overview else {})
        self.plot.enableAutoRange()
        self._pages.setVisible(overview is not None)
        if overview and name in overview.tables:
            self.table.show_rows(overview.tables[name])
            self._pages.setCurrentWidget(self.table)
        else:
            self._pages.setCurrentWidget(self.plot)

    def _on_plot_clicked(self, frame: float, _: float) -> None:
        if self.overview:
            pictures = self.overview.pictures
            self.session.select_picture(pictures[min(max(round(frame), 0), len(pictures) - 1)])

    def _go_to_first(self) -> None:
        places = self.overview.places if self.overview else {}
        place = places.get(wording.FIRST_DECODED) or places.get(wording.FIRST_SAMPLE)
        if place:
            self._go_to(place)
        if self._state or not place:
            message = f"Incomplete: {self._state}" if self._state else "No sample differs"
            self.workbench.statusBar().showMessage(message, MESSAGE_TIME)

    def _go_to(self, place: Place) -> None:
        self.session.select(picture=place.picture, position=place.position)
        if place.position:
            self.workbench.canvas.reveal((*place.position, REVEALED_SIZE, REVEALED_SIZE))
