"""The block inspector."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from analyzer.block_grids import NumberGrid, coefficient_grids, sample_grids
from analyzer.colour import component_names
from analyzer.inspection import BlockReport
from analyzer.ui.inspector import BlockBits, BlockSyntax, BlockValues
from analyzer.ui.labels import ElidedLabel
from analyzer.ui.layouts import Chooser, column, row, split
from analyzer.ui.panel import Area, Panel
from analyzer.ui.panels.grids import GridsView
from analyzer.ui.theme import small_font
from analyzer.ui.worker import Task
from analyzer.view import Span, View

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

TABS = ("Bits", "Syntax", "Coefficients", "Samples")
BITS, SYNTAX, COEFFICIENTS, SAMPLES = range(len(TABS))


class BlockPanel(Panel):
    title, area = "Block", Area.RightDockWidgetArea

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.values, self.bits, self.syntax = BlockValues(), BlockBits(), BlockSyntax()
        self.pages = {COEFFICIENTS: _GridsPage(self), SAMPLES: _GridsPage(self)}
        self.tabs = QTabWidget()
        pages = (self.bits, self.syntax, *(page.widget for page in self.pages.values()))
        for page, name in zip(pages, TABS, strict=True):
            self.tabs.addTab(page, name)
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.setStyleSheet("QTabBar::tab { padding: 4px 6px; }")
        self.set_content(split(Qt.Orientation.Vertical, (self.values, 10), (self.tabs, 11)))
        self._worker = self.session.worker()
        self._block: BlockReport | None = None
        self._element: str | None = None
        self._page_shows: tuple[Any, ...] = ()
        self.tabs.currentChanged.connect(self.invalidate)
        self.bits.chosen.connect(self._choose_element)
        self.syntax.chosen.connect(self._choose_record)

    def reset(self) -> None:
        self._block, self._page_shows = None, ()

    def refresh(self, view: View) -> None:
        block, tab = view.block, self.tabs.currentIndex()
        if block is not self._block or not block:
            self._block, self._page_shows = block, ()
            self.values.show_block(block, selected=view.selection.position is not None)
            self.bits.show_block(block)
        if view.selection.element != self._element or not self.bits.currentItem():
            self._element = view.selection.element
            self.bits.mark(self._element)
        if tab == SYNTAX:
            if self._page_shows != (tab,):
                self.syntax.show_block(block)
            self._page_shows = (tab,)
            self.syntax.mark(view.selection.span)
        elif page := self.pages.get(tab):
            page.component.set_names(component_names(view.decoded.parsed.coded.sequence))
            if self._page_shows != (wanted := (tab, page.component.currentIndex())):
                self._page_shows = wanted
                self._ask_for_grids(view, *wanted)

    def _ask_for_grids(self, view: View, tab: int, component: int) -> None:
        scene, block, position = view.scene, view.block, view.selection.position
        if not (scene and block and position):
            self._worker.cancel()
            self.pages[tab].show_grids([], "")
            return

        def work(task: Task) -> list[NumberGrid]:
            own = replace(scene, cancelled=task.cancelled)
            if tab == SAMPLES:
                return sample_grids(own, block, component)
            return coefficient_grids(own, position, component)

        self.pages[tab].view.setEnabled(False)  # What it shows is no longer this block's.
        self._worker.submit(
            work, lambda grids: self.pages[tab].show_grids(grids, "No coefficients.")
        )

    def _choose_element(self, name: str) -> None:
        """Its first occurrence stands for it in the hex view."""
        records = self._block.records if self._block else None
        found = [] if records is None else records[records["element"] == name]
        self.session.select(element=name, span=_span_of(found[0]) if len(found) else None)

    def _choose_record(self, shown: Any) -> None:
        self.session.select(
            element=str(shown["element"]), span=_span_of(self.syntax.record_of(shown))
        )


def _span_of(record: Any) -> Span:
    return Span(int(record["unit"]), float(record["position"]), float(record["bits"]))


class _GridsPage:
    def __init__(self, panel: Panel) -> None:
        self.view, self.note = GridsView(), ElidedLabel(faint=True)
        self.component = Chooser("Component", (), panel.invalidate)
        self.grid = Chooser("Scroll to a grid", (), self.view.scroll_to_grid)
        for chooser in (self.component, self.grid):
            chooser.setFont(small_font())
        self.widget = column(
            row(self.component, self.grid, self.note, grows=self.note), self.view, grows=self.view
        )

    def show_grids(self, grids: list[NumberGrid], otherwise: str) -> None:
        self.view.setEnabled(True)
        self.view.show_grids(grids)
        self.grid.set_names(grid.title.replace(",", ":").partition(":")[0] for grid in grids)
        self.grid.setVisible(len(grids) > 1)
        self.note.setText("" if grids else otherwise)
        if grids:
            self.view.scroll_to_grid(self.grid.currentIndex())
