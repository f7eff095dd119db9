"""Statistics of the picture, a range or the stream: each as a chart beside a table."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt

from analyzer.survey import OVER_TIME, Survey, survey_pictures
from analyzer.text import counted
from analyzer.ui.labels import ElidedLabel
from analyzer.ui.layouts import Chooser, column, row, split
from analyzer.ui.panel import Panel
from analyzer.ui.panels.statistics_chart import StatisticsChart
from analyzer.ui.tables import RowsTable
from analyzer.ui.theme import small_font
from analyzer.ui.worker import Task
from analyzer.view import View
from codec.picture import Rows

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

SCOPES = ("This picture", "Marked range", "Whole stream")
PICTURE, RANGE, STREAM = range(len(SCOPES))
Result = tuple[int, dict[str, Rows]]


class StatisticsPanel(Panel):
    title = "Statistics"

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.scope = Chooser("What is counted", SCOPES, self.invalidate)
        self.subject = Chooser("What is shown", ["Elements"], self._on_subject_chosen)
        self.note, self.chart, self.table = ElidedLabel(faint=True), StatisticsChart(), RowsTable()
        for widget in (self.scope, self.subject, self.note):
            widget.setFont(small_font())
        controls = row(self.scope, self.subject, self.note, grows=self.note)
        left = column(controls, self.chart, grows=self.chart)
        self.set_content(split(Qt.Orientation.Horizontal, (left, 9), (self.table, 11)))
        self._worker = self.session.worker()
        self._asked: object = None  # a picture's number, a range, or a scope's name
        self._element: str | None = None
        self._tables: dict[str, Rows] = {}
        self._finished: dict[object, Result] = {}  # the stream's, and the latest range's
        self._worker.stopped.connect(self._on_stopped)
        self.table.chosen.connect(self._choose)
        self.table.source.modelReset.connect(self._draw)
        self.chart.chosen.connect(self._choose)
        self.session.ranged.connect(self._on_ranged)
        window.themed.connect(self._draw)

    def reset(self) -> None:
        self._asked, self._finished = None, {}
        self.scope.show_choice(PICTURE)
        self._show((0, {}))

    def refresh(self, view: View) -> None:
        scope, file, parsed = self.scope.currentIndex(), self.session.file, view.decoded.parsed
        self.chart.show_cursor(parsed.coded.number)
        if view.selection.element != self._element:
            self._mark()
        pictures = self.session.picture_range if scope == RANGE else None
        wanted = parsed.coded.number if scope == PICTURE else pictures or SCOPES[scope]
        if not file or wanted == self._asked:
            return
        self._asked = wanted
        self._worker.cancel()

        def count_picture(_: Task) -> Result:
            survey = Survey(file)
            survey.add(parsed)
            return 1, survey.tables()

        def count_pictures(task: Task) -> Result:
            for result in survey_pictures(file, pictures, task.progress):
                task.deliver(result)
            return result

        if scope == PICTURE:
            self._worker.submit(count_picture, self._show)
        elif wanted in self._finished:
            self._show(self._finished[wanted])
        else:
            self._show((0, {}))
            if scope == STREAM or pictures:
                self._worker.submit(count_pictures, self._show, "Counting")

    def _show(self, result: Result) -> None:
        (count, self._tables), asked = result, self._asked
        if self._tables:
            self.subject.set_names(self._tables)
        total = len(asked) if isinstance(asked, range) else len(self.session.series)
        if asked == SCOPES[RANGE]:
            note = "Shift+drag in the timeline."
        elif isinstance(asked, int) or not count:
            note = ""
        elif count < total:
            note = f"{count:,} of {total:,} pictures"
        else:
            self._finished = {k: v for k, v in self._finished.items() if k == SCOPES[STREAM]}
            self._finished[asked] = result
            note = (
                f"{asked[0]} to {asked[-1]}"
                if isinstance(asked, range)
                else counted(count, "picture")
            )
        self.note.setText(note)
        self.table.show_rows(self._tables.get(self.subject.currentText()))

    def _on_subject_chosen(self, _: int) -> None:
        if self.subject.currentText() == OVER_TIME and self.scope.currentIndex() == PICTURE:
            self.scope.setCurrentIndex(RANGE if self.session.picture_range else STREAM)
        self.table.show_rows(self._tables.get(self.subject.currentText()))

    def _on_ranged(self, pictures: range | None) -> None:
        if pictures or self.scope.currentIndex() == RANGE:
            self.scope.show_choice(RANGE if pictures else PICTURE)
            self.invalidate()

    def _on_stopped(self) -> None:
        self.note.setText(f"Cancelled: {self.note.text()}".removesuffix(": "))

    def _draw(self) -> None:
        self.chart.show_rows(self.table.source.rows)
        self._mark()

    def _mark(self) -> None:
        rows, self._element = self.table.source.rows, self.session.selection.element
        if (label := (rows.dtype.names or ("",))[0]) in ("element", "group"):
            self.table.mark_first(rows[label] == (self._element or ""))

    def _choose(self, record: Any) -> None:
        names = record.dtype.names
        if names[0] == "picture":
            self.session.select_picture(int(record["picture"]))
        elif subject := next((name for name in ("element", "group") if name in names), None):
            self.session.map_element(str(record[subject]))
