"""The Overlays menu, with a button and a key for each overlay, and their opacity."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMenu, QSlider, QToolButton

from analyzer.captions import sentence
from analyzer.overlays import OVERLAYS
from analyzer.overlays.outlines import term
from analyzer.ui.layouts import button
from analyzer.ui.painting import DEFAULT_OPACITY
from analyzer.view import Selection, View
from codec.tally import Group

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

OPACITY_STEP = 10  # per cent
STARTS_A_GROUP = ("ctu", "mode", "deblock", "qp")
UNITS = {"ctu": "CTU", "cu": "CU", "pu": "PU", "tu": "TU", "tiles": "tile"}
BUTTON_ORDER = ("ctu", "cu", "pu", "tu", "slices", "tiles")  # the others follow as they are listed


class OverlayControls(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._session, self._commands = window.session, window.commands
        self._places = {}  # in the tool bar
        session, commands, bar = window.session, window.commands, window.tool_bar
        for name in dict.fromkeys([*BUTTON_ORDER, *OVERLAYS]):
            if name in STARTS_A_GROUP:
                bar.addSeparator()
                commands.separate("Overlays")
            overlay, switch = OVERLAYS[name], partial(session.set_overlay, name)
            action = commands.add_switch("Overlays", name, overlay.description, overlay.key, switch)
            action.setIconText(overlay.title)
            self._places[name] = bar.addWidget(control := button(action))
            self._places[name].setVisible(not overlay.applies)
            if name == "bits":
                self.subjects = QMenu(control)
                self.subjects.aboutToShow.connect(self._list_subjects)
                control.setMenu(self.subjects)
                control.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)

        slider = window.opacity = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(OPACITY_STEP, 100)
        slider.setFixedWidth(64)
        slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        slider.setToolTip("Opacity of the overlays ([ and ])")
        slider.valueChanged.connect(lambda value: window.canvas.set_opacity(value / 100))
        slider.setValue(window.settings.get("opacity", round(100 * DEFAULT_OPACITY)))
        slider.valueChanged.connect(partial(window.settings.set, "opacity"))
        bar.addSeparator()
        bar.addWidget(slider)

        def strengthen(by: int) -> None:
            slider.setValue(slider.value() + by)

        commands.separate("Overlays")
        add = partial(commands.add, "Overlays")
        add("fainter", "Fainter", "[", partial(strengthen, -OPACITY_STEP))
        add("stronger", "Stronger", "]", partial(strengthen, OPACITY_STEP))
        add("no_overlays", "All Off", "X", partial(session.select, overlays=frozenset()))
        session.selected.connect(self._on_selected)
        session.viewed.connect(self._on_viewed)
        session.opened.connect(self._on_opened)
        self._on_selected(session.selection)

    def _list_subjects(self) -> None:
        session, menu = self._session, self.subjects

        def add(holder: QMenu, text: str, element: str | None) -> None:
            action = holder.addAction(text, partial(session.map_element, element))
            action.setCheckable(True)
            action.setChecked(element == session.selection.element)

        menu.clear()
        add(menu, "All bits", None)
        totals = session.view.decoded.parsed.elements.costliest_first() if session.view else []
        for group in sorted({total.group for total in totals if total.group < Group.HEADER}):
            inner = menu.addMenu(group.label)
            add(inner, "The whole group", group.label)
            inner.addSeparator()
            for total in totals:
                if total.group == group:
                    add(inner, f"{total.element}\t{total.bits:,.0f}", total.element)

    def _on_selected(self, _: Selection) -> None:
        for name in OVERLAYS:
            self._commands[name].setChecked(name in self._session.selection.overlays)

    def _on_opened(self, _: object) -> None:
        for name, overlay in OVERLAYS.items():
            self._places[name].setVisible(not overlay.applies)
        if file := self._session.file:
            for name, unit in UNITS.items():
                self._use_term(name, unit, term(file.standard, unit))
            # Where the CU is the CTU, one button does for both.
            self._places["ctu"].setVisible(term(file.standard, "CTU") != term(file.standard, "CU"))

    def _use_term(self, name: str, unit: str, word: str) -> None:
        action, overlay = self._commands[name], OVERLAYS[name]
        title, text = overlay.title, overlay.description
        if word != unit:
            title = "Groups" if unit == "tile" else sentence(word.split()[0])
            text = f"{sentence(word)} {text.split()[-1]}"
        action.setText(text)
        action.setIconText(title)
        action.setToolTip(f"{text} ({overlay.key})")

    def _on_viewed(self, view: View) -> None:
        """The button for a rare tool comes with the first picture that uses it, and stays."""
        for name, overlay in OVERLAYS.items():
            if overlay.applies and not self._places[name].isVisible():
                is_on = name in view.selection.overlays
                self._places[name].setVisible(is_on or overlay.applies(view.decoded.parsed))
