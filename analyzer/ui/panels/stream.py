"""What the stream and its container are."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from analyzer.containers.report import container_facts, container_lines
from analyzer.open_file import OpenFile
from analyzer.summary import summarise
from analyzer.summary_text import summary_lines
from analyzer.text import printable
from analyzer.timing import stamps_of
from analyzer.ui.layouts import split
from analyzer.ui.panel import Panel
from analyzer.ui.tables import Facts, Tree
from analyzer.view import View
from codec.picture import CodedPicture

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

Lines = list[tuple[str, str]]
MOST_RECORDS = 8


class StreamPanel(Panel):
    title = "Stream"

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.summary, self.details = Facts(), Tree(["Property", "Value"])
        self.details.setHeaderHidden(True)
        self.details.setRootIsDecorated(True)
        self.set_content(split(Qt.Orientation.Horizontal, (self.summary, 5), (self.details, 3)))
        self._worker = self.session.worker()
        self._summarised: bool | None = None  # whether that was with the whole index
        self._picture: int | None = None
        self.session.indexed.connect(self.invalidate)

    def reset(self) -> None:
        self._summarised = self._picture = None

    def refresh(self, view: View) -> None:
        file, is_complete = self.session.file, self.session.series.complete
        if not file:
            return
        if self._summarised != is_complete:
            self._summarised = is_complete
            known = container_lines(container_facts(file.container)) if file.container else []
            self._show([("File", str(file.path)), ("", "The rest follows the index."), *known])
            if is_complete:
                self._worker.submit(
                    lambda _: summary_lines(summarise(file)), self._show, "Summing up"
                )
        if self._picture != view.selection.picture:
            self._picture = view.selection.picture
            self._show_details(file, view.decoded.parsed.coded)

    def _show(self, lines: Lines) -> None:
        self.summary.clear()
        for name, text in lines:
            self.summary.add([printable(name), printable(text)])
        self.summary.fit_columns()

    def _show_details(self, file: OpenFile, coded: CodedPicture) -> None:
        tree = self.details
        tree.clear()
        heading = tree.add_heading([f"Picture {coded.number}"])
        place = "none" if coded.output_index is None else str(coded.output_index)
        tree.add(["place in output", place], heading)
        for name, seconds in stamps_of(file, coded.number)._asdict().items():
            if seconds is not None:
                tree.add([name.upper(), f"{seconds:.6f} s"], heading)
        if ratio := coded.sequence.sample_aspect_ratio:
            tree.add(["sample aspect ratio", f"{ratio.numerator}:{ratio.denominator}"], heading)
        track = file.container.track if file.container else None
        parts = [*track.descriptions, *(item.description for item in track.items)] if track else []
        records = {record.offset: record for part in parts for record in part.records}
        for record in list(records.values())[:MOST_RECORDS]:
            heading = tree.add_heading([record.kind, f"at byte {record.offset:,}"])
            for name, value in record.fields:
                tree.add([name, str(value)], heading)
        tree.fit_columns(0.62)
