"""The docks: where they start, how they are remembered, and how they get out of the way."""

from itertools import groupby

from PySide6.QtCore import QByteArray, QObject, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from analyzer.ui.labels import PlainLabel
from analyzer.ui.panel import Area, Panel
from analyzer.ui.settings import Settings

LAYOUT_VERSION = 1
# Shares of the window's width or height, and the least that is readable.
SIDE_WIDTH = (0.205, 270)
TOP_HEIGHT, BOTTOM_HEIGHT = (0.09, 78), (0.21, 150)


class _Grip(PlainLabel):
    """All the title that there is room for beside a low dock."""

    def __init__(self) -> None:
        super().__init__("⋮")
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


class Workspace(QObject):
    def __init__(self, window: QMainWindow, settings: Settings) -> None:
        super().__init__(window)
        self.docks: dict[Panel, QDockWidget] = {}
        self.is_shown = False
        self._window, self._settings = window, settings
        self._state = settings.get("layout", QByteArray())
        self._titles = QTimer(self, singleShot=True, interval=0)
        self._titles.timeout.connect(self._update_titles)
        options = QMainWindow.DockOption
        window.setDockOptions(
            options.AllowTabbedDocks | options.AllowNestedDocks | options.GroupedDragging
        )
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setDocumentMode(True)
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)

    def add(self, panel: Panel) -> QDockWidget:
        dock = self.docks[panel] = QDockWidget(panel.title, self._window)
        dock.setObjectName(panel.title)
        dock.setWidget(panel)
        self._window.addDockWidget(panel.area, dock)
        dock.hide()
        dock.visibilityChanged.connect(panel.set_in_sight)
        for signal in (dock.visibilityChanged, dock.topLevelChanged, dock.dockLocationChanged):
            signal.connect(self._schedule_titles)
        return dock

    def reveal(self, panel: Panel) -> None:
        self.set_shown(True)
        self.docks[panel].show()
        self.docks[panel].raise_()

    def set_shown(self, shown: bool) -> None:
        """Hidden, the docks keep their places for when they are shown again."""
        if shown == self.is_shown:
            return
        self.is_shown = shown
        if not shown:
            self._state = self._window.saveState(LAYOUT_VERSION)
            for dock in self.docks.values():
                dock.hide()
            return
        self.reset()  # Which also places the panels that the stored layout does not know.
        self._window.restoreState(self._state, LAYOUT_VERSION)
        self._update_titles()

    def save(self) -> None:
        state = self._window.saveState(LAYOUT_VERSION) if self.is_shown else self._state
        self._settings.set("layout", state)

    def reset(self) -> None:
        window, self.is_shown = self._window, True
        for dock in self.docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        by_area = sorted(self.docks, key=lambda panel: panel.area.value)
        for area, panels in groupby(by_area, lambda panel: panel.area):
            fronts: dict[QDockWidget, int] = {}
            for panel in panels:
                dock = self.docks[panel]
                if fronts and not panel.share:
                    window.tabifyDockWidget(list(fronts)[-1], dock)
                else:
                    window.addDockWidget(area, dock)
                    fronts[dock] = panel.share
                dock.show()
            for dock in fronts:
                dock.raise_()
            self._size(area, fronts)
        self._update_titles()

    def _size(self, area: Area, fronts: dict[QDockWidget, int]) -> None:
        window, docks = self._window, list(fronts)
        if area in (Area.LeftDockWidgetArea, Area.RightDockWidgetArea):
            width = max(round(SIDE_WIDTH[0] * window.width()), SIDE_WIDTH[1])
            window.resizeDocks(docks, [width] * len(docks), Qt.Orientation.Horizontal)
            total = sum(fronts.values()) or 1
            heights = [window.height() * share // total or 1 for share in fronts.values()]
        else:
            share, least = TOP_HEIGHT if area == Area.TopDockWidgetArea else BOTTOM_HEIGHT
            heights = [max(round(share * window.height()), least)] * len(docks)
        window.resizeDocks(docks, heights, Qt.Orientation.Vertical)

    def _schedule_titles(self, *_: object) -> None:
        self._titles.start()

    def _update_titles(self) -> None:
        """A dock that has a tab needs no title as well: it is dragged by its tab."""
        for dock in self.docks.values():
            others = self._window.tabifiedDockWidgets(dock)
            has_tab = not dock.isFloating() and any(not other.isHidden() for other in others)
            is_on_top = self._window.dockWidgetArea(dock) == Area.TopDockWidgetArea
            has_grip = is_on_top and not (has_tab or dock.isFloating())
            old = dock.titleBarWidget()
            wanted = QWidget if has_tab else _Grip if has_grip else type(None)
            if type(old) is not wanted:
                upright = dock.DockWidgetFeature.DockWidgetVerticalTitleBar
                dock.setFeatures(
                    dock.features() | upright if has_grip else dock.features() & ~upright
                )
                dock.setTitleBarWidget(wanted())  # type: ignore[arg-type]
                if old:
                    old.deleteLater()
