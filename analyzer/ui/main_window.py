"""The main window: puts its parts together and connects them to the session."""

from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QByteArray, QDeadlineTimer, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QMainWindow,
    QMenu,
    QSlider,
    QStackedWidget,
    QToolBar,
)

from analyzer import captions
from analyzer.memory import DEFAULT_MEMORY, MEBIBYTE
from analyzer.overlays import quick_ones
from analyzer.text import printable
from analyzer.ui.actions import install_actions
from analyzer.ui.features import EXTENSIONS, PANELS
from analyzer.ui.labels import Banner, ElidedLabel, PlainLabel
from analyzer.ui.layouts import Chooser, button, column
from analyzer.ui.loader import Choices
from analyzer.ui.navigator import Navigator
from analyzer.ui.panel import Panel
from analyzer.ui.panels.block import BlockPanel
from analyzer.ui.panels.statistics import StatisticsPanel
from analyzer.ui.resources import SAMPLE
from analyzer.ui.session import DEFAULT_OVERLAYS, Session
from analyzer.ui.settings import Settings
from analyzer.ui.shell.activity import Activity
from analyzer.ui.shell.commands import Commands
from analyzer.ui.shell.headers_dialog import HeadersDialog
from analyzer.ui.shell.picture_area import PictureArea
from analyzer.ui.shell.player import Player
from analyzer.ui.shell.start_screen import StartScreen
from analyzer.ui.shell.workspace import Workspace
from analyzer.ui.theme import THEMES, apply_theme, style_sheet, system_theme
from analyzer.view import Selection, View

P = TypeVar("P", bound=Panel)

PREFERRED_SIZE = QSize(1440, 900)
FRAME_SIZE = QSize(4, 40)  # A guess: the window manager adds its frame only once it is shown.
FILE_FILTER = (
    "Video (*.bin *.bit *.hevc *.265 *.h265 *.264 *.h264 *.avc *.jsv *.jvt *.26l *.mp4 *.m4v *.mov"
    " *.mkv *.ts *.m2ts *.mts *.heic *.heif);;All files (*)"
)


class MainWindow(QMainWindow):
    themed = Signal()

    # These come from `install_actions`.
    commands: Commands
    tool_bar: QToolBar
    recent_menu: QMenu
    opacity: QSlider
    stage_chooser: Chooser

    def __init__(
        self,
        settings: Settings | None = None,
        path: Path | None = None,
        choices: Choices | None = None,
    ) -> None:
        """The first picture of `path` is decoded while the window is being built."""
        super().__init__()
        self.settings = settings or Settings()
        self.theme = self.settings.get("theme", "")
        self.theme = self.theme if self.theme in THEMES else system_theme()
        apply_theme(self.theme)
        self.setAcceptDrops(True)
        self.session = Session(self)
        self.panel_pause = QDeadlineTimer(0)
        stored = self.settings.get("overlays", ",".join(DEFAULT_OVERLAYS)).split(",")
        self.session.select(overlays=quick_ones(stored))
        if path:
            self.session.open(path, choices=self._with_memory(choices or Choices()))
        self.player, self.workspace = Player(self.session), Workspace(self, self.settings)
        self._keeps_place = False
        self._lay_out()
        install_actions(self)
        for make_panel in PANELS:
            self.add_panel(make_panel(self))
        for extend in EXTENSIONS:
            extend(self)
        self.docks = list(self.workspace.docks.values())
        self.values, self.block_bits = self.panel(BlockPanel).values, self.panel(BlockPanel).bits
        self.chart = self.panel(StatisticsPanel).chart.list
        self._fill_status_bar()
        self._connect()
        self._on_closed()
        self.setStyleSheet(style_sheet())

    def add_panel(self, panel: Panel) -> None:
        toggle = self.workspace.add(panel).toggleViewAction()
        toggle.triggered.connect(lambda on: self.workspace.reveal(panel) if on else None)
        self.commands.menus["Window"].addAction(toggle)

    def panel(self, kind: type[P]) -> P:
        return next(panel for panel in self.workspace.docks if isinstance(panel, kind))

    def set_theme(self, name: str) -> None:
        self.theme = name
        self.settings.set("theme", name)
        apply_theme(name)
        self.setStyleSheet(style_sheet())
        self.commands.recolour_icons()
        self.themed.emit()

    def open_file(
        self,
        path: Path,
        keeps_place: bool = False,
        choices: Choices | None = None,
        start: Selection | None = None,
    ) -> None:
        self.error.say("")
        self._keeps_place = keeps_place
        self.session.open(path, keeps_place, self._with_memory(choices or Choices()), start)
        self.progress.restart()

    def choose_file(self) -> None:
        recent = self.settings.recent_files
        folder = str(recent[0].parent) if recent else ""
        name, _ = QFileDialog.getOpenFileName(self, "Open a bitstream", folder, FILE_FILTER)
        if name:
            self.open_file(Path(name))

    def reload(self) -> None:
        if self.session.path:
            self.open_file(self.session.path, True, self.session.choices)

    def go_to(self, picture: int) -> None:
        self.session.select_picture(min(max(picture, 0), self.navigator.last))

    def _with_memory(self, choices: Choices) -> Choices:
        mebibytes = self.settings.get("memory", DEFAULT_MEMORY // MEBIBYTE)
        return replace(choices, memory=mebibytes * MEBIBYTE)

    def _lay_out(self) -> None:
        self.picture_area, self.start_screen = PictureArea(), StartScreen()
        area = self.picture_area
        self.canvas, self.legend = area.canvas, area.legend
        self.caption, self.warning = area.caption, area.warning
        self.navigator, self.error = Navigator(), Banner("#ffc9c2")
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_screen)
        self._pages.addWidget(area)
        self.setCentralWidget(column(self.error, self._pages, grows=self._pages))
        if not self.restoreGeometry(self.settings.get("geometry", QByteArray())):
            self.resize(PREFERRED_SIZE.boundedTo(self.screen().availableSize() - FRAME_SIZE))

    def _fill_status_bar(self) -> None:
        self.progress, self.pointer = Activity(self.session), ElidedLabel()
        self.activity, self.sequence, self.zoom = self.progress.label, PlainLabel(), PlainLabel()
        bar = self.statusBar()
        bar.setSizeGripEnabled(False)
        bar.addWidget(self.pointer, stretch=1)
        self.zoom.setMinimumWidth(self.fontMetrics().horizontalAdvance("6400%") + 16)
        for widget in (self.pointer, self.sequence, self.zoom):
            widget.setContentsMargins(8, 0, 8, 0)
        for part in (self.progress, self.sequence, self.zoom):
            bar.addPermanentWidget(part)
        for name in ("fit", "actual_size"):
            control = button(self.commands[name])
            control.setFixedHeight(self.fontMetrics().height() + 4)
            bar.addPermanentWidget(control)

    def _connect(self) -> None:
        session, canvas, start = self.session, self.canvas, self.start_screen
        session.opened.connect(self._on_opened)
        session.closed.connect(self._on_closed)
        session.indexed.connect(self.navigator.set_count)
        session.selected.connect(self._on_selected)
        session.viewed.connect(self._on_viewed)
        session.failed.connect(self._on_failed)
        session.found_no_pictures.connect(lambda error: HeadersDialog(self, error.trees).show())
        self.navigator.chosen.connect(self.go_to)
        canvas.clicked.connect(lambda x, y: session.select_position((x, y)))
        canvas.hovered.connect(self._on_hovered)
        canvas.zoomed.connect(self._on_zoomed)
        start.open.clicked.connect(self.commands["open"].trigger)
        start.sample.clicked.connect(self.commands["sample"].trigger)
        start.chosen.connect(self.open_file)

    def _show_file_controls(self, has_file: bool) -> None:
        self.commands.enable(has_file)
        for dock in self.docks:
            dock.toggleViewAction().setEnabled(has_file)
        self._show_workbench(has_file)

    def _show_workbench(self, shown: bool) -> None:
        self._pages.setCurrentIndex(shown)
        self.tool_bar.setVisible(shown)
        self.workspace.set_shown(shown and not self.commands["picture_only"].isChecked())

    def _on_failed(self, message: str) -> None:
        self._show_workbench(self.session.path is not None)
        self.error.say(message)

    def _on_opened(self, path: Path) -> None:
        # Qt takes "[*]" for its own marker, unless it is doubled.
        self.setWindowTitle(f"{printable(path.name).replace('[*]', '[*][*]')} – Bitloupe")
        if path != SAMPLE:
            self.settings.add_recent_file(path)
        picture = self.session.selection.picture
        self.navigator.set_count(picture + 1, complete=False)
        self.navigator.set_picture(picture)
        self._show_file_controls(True)
        if not self._keeps_place:
            self.canvas.fit()
        self.canvas.setFocus()

    def _on_closed(self) -> None:
        self.setWindowTitle("Bitloupe")
        self.start_screen.show_recent(self.settings.recent_files)
        self._show_file_controls(False)
        self.canvas.clear()
        for label in (self.pointer, self.sequence, self.zoom):
            label.clear()

    def _on_selected(self, selection: Selection) -> None:
        self.error.say("")
        self.navigator.set_picture(selection.picture)

    def _on_viewed(self, view: View) -> None:
        self.picture_area.show_view(view)
        self.sequence.setText(captions.sequence_caption(view.decoded))
        self._on_hovered(self.canvas.pointed_sample())

    def _on_zoomed(self, zoom: float) -> None:
        self.zoom.setText(f"{zoom * self.devicePixelRatioF():.0%}")

    def _on_hovered(self, position: tuple[int, int] | None) -> None:
        view, text = self.session.view, ""
        if view and position:
            text = captions.sample_caption(view.decoded, *position, view.planes)
        self.pointer.setText(text)

    def showEvent(self, event: QShowEvent) -> None:
        if self.session.is_opening:  # No start screen flashes up before a file that was named.
            self._show_workbench(True)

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
        self.workspace.save()
        self.settings.set("geometry", self.saveGeometry())
        self.settings.set("overlays", ",".join(sorted(self.session.selection.overlays)))
        self.settings.flush()
        self.session.close()


def _dropped_file(event: QDropEvent) -> Path | None:
    names = (url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
    return next(map(Path, names), None)
