"""The main window: lays out the panels and connects them to the session."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QDockWidget,
    QFileDialog,
    QMainWindow,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from analyzer import captions
from analyzer.text import printable
from analyzer.ui.actions import install_actions
from analyzer.ui.bits_chart import BitsChart
from analyzer.ui.canvas import Canvas
from analyzer.ui.inspector import BlockBits, BlockValues
from analyzer.ui.labels import Banner, PlainLabel
from analyzer.ui.legend import Legend
from analyzer.ui.navigator import Navigator
from analyzer.ui.session import Session
from analyzer.view import Selection, View

PREFERRED_SIZE = QSize(1440, 900)
FILE_FILTER = "HEVC byte streams (*.bin *.bit *.hevc *.265 *.h265);;All files (*)"
WELCOME = "Drop an HEVC .bin here, or choose File > Open.\nFile > Open the Sample shows an example."


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("Bitloupe")
        self.setAcceptDrops(True)
        self.session = Session(self)
        self._shown: View | None = None
        self._keeps_place = False
        self.canvas, self.navigator, self.legend = Canvas(), Navigator(), Legend()
        self.values, self.block_bits, self.chart = BlockValues(), BlockBits(), BitsChart()
        self.error, self.warning = Banner("#ffc9c2"), Banner("#ffe9a8")
        self.caption = PlainLabel(wraps=True)
        self.activity, self.pointer = PlainLabel(), PlainLabel()
        self.sequence, self.zoom = PlainLabel(), PlainLabel()
        self._pages = QStackedWidget()
        self._lay_out()
        self.commands = install_actions(self)
        self._show_file_controls(False)

        self.session.opened.connect(self._on_opened)
        self.session.indexed.connect(self.navigator.set_count)
        self.session.selected.connect(self._on_selected)
        self.session.viewed.connect(self._on_viewed)
        self.session.failed.connect(self._on_failed)
        self.navigator.chosen.connect(self.go_to)
        self.canvas.clicked.connect(lambda x, y: self.session.select_position((x, y)))
        self.canvas.hovered.connect(self._on_hovered)
        self.canvas.zoomed.connect(lambda zoom: self.zoom.setText(f"{zoom:.0%}"))

    def _lay_out(self) -> None:
        welcome = PlainLabel(WELCOME)
        welcome.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.caption.setMargin(5)
        self._pages.addWidget(welcome)
        self._pages.addWidget(
            _column(self.caption, self.warning, self.canvas, self.legend, grows=2)
        )
        self.setCentralWidget(_column(self.error, self._pages, grows=1))

        self.docks = []
        for title, panel in (
            ("Block", self.values),
            ("Block's bits by element", self.block_bits),
            ("Picture's bits by element", self.chart),
        ):
            dock = QDockWidget(title, self)
            dock.setWidget(panel)
            self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
            self.docks.append(dock)
        self.resize(PREFERRED_SIZE.boundedTo(self.screen().availableSize()))
        self.resizeDocks(self.docks[:1], [430], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks, [300, 250, 250], Qt.Orientation.Vertical)

        self.statusBar().addWidget(self.pointer, stretch=1)
        for label in (self.activity, self.sequence, self.zoom):
            label.setContentsMargins(8, 0, 8, 0)
            self.statusBar().addPermanentWidget(label)

    def _show_file_controls(self, has_file: bool) -> None:
        self._pages.setCurrentIndex(has_file)
        for name, action in self.commands.items():
            action.setEnabled(has_file or name in ("open", "sample", "quit"))
        self.navigator.setEnabled(has_file)
        self.chart.plot.setVisible(has_file)

    def open_file(self, path: Path, keeps_place: bool = False) -> None:
        self.error.say("")
        self.activity.setText("Opening…")
        self._keeps_place = keeps_place
        self.session.open(path, keeps_place)

    def choose_file(self) -> None:
        folder = str(self.session.path.parent) if self.session.path else ""
        name, _ = QFileDialog.getOpenFileName(self, "Open a bitstream", folder, FILE_FILTER)
        if name:
            self.open_file(Path(name))

    def reload(self) -> None:
        if self.session.path:
            self.open_file(self.session.path, keeps_place=True)

    def go_to(self, picture: int) -> None:
        self.session.select_picture(min(max(picture, 0), self.navigator.last))

    def _on_opened(self, path: Path) -> None:
        # Qt takes "[*]" for its own marker, unless it is doubled.
        self.setWindowTitle(f"{printable(path.name).replace('[*]', '[*][*]')} – Bitloupe")
        picture = self.session.selection.picture
        self.navigator.set_count(picture + 1, complete=False)
        self.navigator.set_picture(picture)
        self._show_file_controls(True)
        if not self._keeps_place:
            self.canvas.fit()
        self.canvas.setFocus()

    def _on_selected(self, selection: Selection) -> None:
        self.error.say("")
        self.navigator.set_picture(selection.picture)
        if self._shown and selection.picture != self._shown.selection.picture:
            self.activity.setText(f"Decoding picture {selection.picture}…")

    def _on_viewed(self, view: View) -> None:
        previous, self._shown = self._shown, view
        if view.selection.picture == self.session.selection.picture:
            self.activity.clear()
        self.canvas.show_view(view)
        self.legend.show_entries(view.drawing.legend)
        if not previous or view.decoded is not previous.decoded:
            self.caption.setText(captions.picture_caption(view.decoded))
            self.sequence.setText(captions.sequence_caption(view.decoded))
            self.warning.say(captions.warnings_caption(view.decoded))
            self.chart.show_elements(view.decoded.parsed.elements)
            self._on_hovered(self.canvas.pointed_sample())
        if not (previous and view.block and view.block is previous.block):
            self.values.show_block(view.block, selected=view.selection.position is not None)
            self.block_bits.show_block(view.block)

    def _on_failed(self, message: str) -> None:
        self.activity.clear()
        self.error.say(message)

    def _on_hovered(self, position: tuple[int, int] | None) -> None:
        shown = self._shown
        self.pointer.setText(
            captions.sample_caption(shown.decoded, *position) if shown and position else ""
        )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            # Never a move, after which the file manager would delete the original.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.open_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.session.close()


def _column(*widgets: QWidget, grows: int) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for index, widget in enumerate(widgets):
        layout.addWidget(widget, stretch=index == grows)
    return column


def _dropped_file(event: QDropEvent) -> Path | None:
    names = (url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
    return next(map(Path, names), None)
