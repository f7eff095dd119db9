"""What all panels have in common."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from analyzer.text import printable
from analyzer.view import View
from codec.errors import InputError

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

Area = Qt.DockWidgetArea
CALM_DELAY = 10  # ms, in which the picture is painted first
PAUSE = 10  # ms between the refreshes of two panels; all at once would hold the window
HURRIED_INTERVAL = 250  # ms between refreshes while pictures fly by


class Panel(QWidget):
    """It is refreshed after the picture has been painted, and only while it can be seen."""

    title = ""  # also its name in the stored layout, so it stays for good
    area = Area.BottomDockWidgetArea
    share = 0  # of its area's height; with none, it is a tab beside the panel before it

    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self.workbench, self.session = window, window.session
        self.in_sight = False
        self._is_stale = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._refresh_now)
        self.session.viewed.connect(self.invalidate)
        self.session.opened.connect(self._on_file_changed)
        self.session.closed.connect(self._on_file_changed)

    @property
    def is_behind(self) -> bool:
        return self.in_sight and self._is_stale

    def refresh(self, view: View) -> None:
        """Called for every new view, so a panel checks whether what it shows has changed."""

    def reset(self) -> None:
        """The file has been replaced or closed, and the panel's workers are cancelled."""

    def concealed(self) -> None:
        """It went out of sight. `refresh` is called when it is back."""

    def set_content(self, content: QWidget) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(content)

    def invalidate(self, *_: object) -> None:
        """Asks for a `refresh`. It may be connected to any signal."""
        self._is_stale = True
        is_calm = self.session.is_settled and not self.workbench.player.is_playing
        if self.in_sight and (is_calm or not self._timer.isActive()):
            self._timer.start(CALM_DELAY if is_calm else HURRIED_INTERVAL)

    def set_in_sight(self, in_sight: bool) -> None:
        """Its dock says so: to Qt, a tab behind another is still visible."""
        if in_sight != self.in_sight:
            self.in_sight = in_sight
            self.invalidate() if in_sight else self.concealed()

    def showEvent(self, event: QShowEvent) -> None:
        if not self.visibleRegion().isEmpty():
            self.set_in_sight(True)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.set_in_sight(False)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_timer"):
            self.invalidate()

    def _on_file_changed(self, *_: object) -> None:
        self.reset()

    def _refresh_now(self) -> None:
        view = self.session.view
        if self._is_stale and self.in_sight and view and view.complete:
            if left := self.workbench.panel_pause.remainingTime():
                self._timer.start(left)
                return
            self._is_stale = False
            try:
                self.refresh(view)
            except InputError as error:  # The file has changed under the window, say.
                self.session.failed.emit(printable(error))
            self.workbench.panel_pause.setRemainingTime(PAUSE)
