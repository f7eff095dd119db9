"""What `check` finds. A row leads to its picture, NAL unit and element."""

import time
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from analyzer.check import Report, check
from analyzer.rows import from_records
from analyzer.survey import REPORT_INTERVAL, index_all
from analyzer.text import counted
from analyzer.ui.labels import ElidedLabel
from analyzer.ui.layouts import Chooser, column, row
from analyzer.ui.panel import Panel
from analyzer.ui.tables import RowsTable
from analyzer.ui.tables.rows import NO_PICTURE
from analyzer.ui.theme import ERROR_COLOUR, WARNING_COLOUR, small_font
from analyzer.ui.worker import Task
from analyzer.view import Span, View
from codec.conformance.findings import Severity

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

LEVELS = {
    "All findings": tuple(Severity),
    "Errors and warnings": (Severity.ERROR, Severity.WARNING),
    "Errors": (Severity.ERROR,),
}


class ProblemsPanel(Panel):
    """The check decodes the whole stream, so it starts only when the panel is first looked at."""

    title = "Problems"

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.level = Chooser("Which findings are listed", LEVELS, lambda _: self._list())
        self.verdict, self.again, self.table = ElidedLabel(), QToolButton(), RowsTable()
        self.again.setText("Check Again")
        self.again.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for widget in (self.level, self.verdict, self.again):
            widget.setFont(small_font())
        self.table.widest_text = 2000
        self.table.source.inks = {Severity.ERROR: ERROR_COLOUR, Severity.WARNING: WARNING_COLOUR}
        controls = row(self.level, self.verdict, self.again, grows=self.verdict)
        self.set_content(column(controls, self.table, grows=self.table))
        self._worker = self.session.worker()
        self._report: Report | None = None
        self._worker.stopped.connect(lambda: self._end("Cancelled"))
        self.again.clicked.connect(self._start)
        self.table.chosen.connect(self._go)
        self.reset()

    def reset(self) -> None:
        self._report = None
        self.again.hide()
        self.verdict.clear()
        self._list()

    def refresh(self, view: View) -> None:
        if not self._report:
            self._start()

    def _start(self) -> None:
        if not (file := self.session.file):
            return
        self.again.hide()
        self._show((Report(), False))

        def work(task: Task) -> tuple[Report, bool]:
            report, shown_at = Report(), time.monotonic()

            def progress(done: int, total: int) -> None:
                nonlocal shown_at
                task.progress(done, total)
                if time.monotonic() > shown_at + REPORT_INTERVAL:
                    copy = replace(report, findings=[*report.findings], counts=report.counts.copy())
                    task.deliver((copy, False))
                    shown_at = time.monotonic()

            index_all(file, task.progress)
            return check(file, progress=progress, report=report), True

        self._worker.submit(work, self._show, "Checking", self._end)

    def _show(self, result: tuple[Report, bool]) -> None:
        (report, is_final), earlier = result, self._report
        self._report = report
        counts = ", ".join(counted(report.count(severity), severity) for severity in Severity)
        checked = counted(report.pictures, "picture") + ("" if is_final else " so far")
        text = f"{counts} in {checked}; {report.verified} with a matching hash"
        if unlisted := report.counts.total() - len(report.findings):
            text += f"; {unlisted:,} repeats are not listed"
        self.verdict.setText(text)
        if not earlier or earlier.findings != report.findings:
            self._list()

    def _end(self, cause: str) -> None:
        self.verdict.setText(f"{cause}. {self.verdict.text()}")
        self.again.show()

    def _list(self) -> None:
        wanted = LEVELS[self.level.currentText()]
        records = (
            (
                each.severity,
                NO_PICTURE if each.picture is None else each.picture,
                each.offset,
                each.message,
                each.element or "",
                each.rule,
            )
            for each in (self._report.findings if self._report else ())
            if each.severity in wanted
        )
        columns = {"severity": str, "picture": int, "offset": int}
        self.table.show_rows(from_records(records, **columns, message=str, element=str, rule=str))

    def _go(self, record: np.void) -> None:
        span = Span(int(record["offset"]), name=str(record["element"]))
        self.session.select(picture=max(int(record["picture"]), 0), span=span)
