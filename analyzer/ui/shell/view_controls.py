"""The View menu and the controls above the picture: stage, component and zoom."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup

from analyzer.captions import sentence
from analyzer.colour import MATRIX_CHOICES, component_names
from analyzer.overlays import sao
from analyzer.samples import COMPONENT_NAMES
from analyzer.scene import BEFORE_SAO, STAGES
from analyzer.ui.canvas import ZOOM_STEP
from analyzer.ui.layouts import Chooser, button
from analyzer.view import Selection, View

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

MATRICES = {"As Signalled": None, **MATRIX_CHOICES}
COMPONENT_KEYS = {None: "0", 0: "7", 1: "8", 2: "9"}


class ViewControls(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        session, canvas, commands = window.session, window.canvas, window.commands
        add = partial(commands.add, "View")

        def zoom(steps: int) -> None:
            canvas.zoom_to(canvas.zoom * ZOOM_STEP**steps)

        def actual_size() -> None:
            canvas.zoom_to(1 / canvas.devicePixelRatioF())

        add("zoom_in", "Zoom &In", "+ = Ctrl++ Ctrl+=", partial(zoom, 1))
        add("zoom_out", "Zoom &Out", "- Ctrl+-", partial(zoom, -1))
        add("actual_size", "&Actual Size", "Ctrl+0", actual_size).setIconText("1:1")
        add("fit", "&Fit to Window", "Ctrl+9", canvas.fit).setIconText("Fit")
        add("zoom_to_block", "Zoom to the &Block", "Z", self._zoom_to_block)
        commands.add_switch("View", "margin", "Cropped &Margin", "Ctrl+M", canvas.show_margin)
        add("deselect", "&Deselect", "Esc", self._deselect)

        commands.separate("View")
        self._stages = QActionGroup(self)
        for number, stage in enumerate(STAGES, 1):
            choose = partial(session.select, stage=stage)
            action = add(stage, sentence(stage), f"Ctrl+{number}", choose)
            action.setCheckable(True)
            self._stages.addAction(action)
        self.stage = window.stage_chooser = Chooser(
            "The stage of decoding (Ctrl+1 to Ctrl+5)",
            map(sentence, STAGES),
            lambda place: session.select(stage=STAGES[place]),
        )
        window.picture_area.add_control(self.stage)

        commands.separate("View")
        self._components = QActionGroup(self)
        for component, key in COMPONENT_KEYS.items():
            name = "Colour" if component is None else COMPONENT_NAMES[component]
            text = "All Components" if component is None else f"{name} Alone"
            action = add(name.lower(), text, key, partial(session.select, component=component))
            action.setIconText(name)
            action.setCheckable(True)
            self._components.addAction(action)
            window.picture_area.add_control(button(action))

        menu, self._matrices = commands.menus["View"].addMenu("Colour Ma&trix"), QActionGroup(self)
        for name, matrix in MATRICES.items():
            choose = partial(session.set_option, "matrix", matrix)
            self._matrices.addAction(commands.add(menu, name, name, "", choose)).setCheckable(True)
        session.selected.connect(self._on_selected)
        session.viewed.connect(self._on_viewed)

    def _deselect(self) -> None:
        self._window.session.select(position=None, element=None, span=None)
        self._window.session.set_range(None)

    def _zoom_to_block(self) -> None:
        canvas, view = self._window.canvas, self._window.session.view
        if view and view.block:
            box = view.block.sections[0].box
            canvas.reveal(box, min(canvas.width(), canvas.height()) / (2 * box[2]))

    def _on_selected(self, selection: Selection) -> None:
        place = STAGES.index(selection.stage)
        self._stages.actions()[place].setChecked(True)
        self.stage.show_choice(place)
        matrix = dict(selection.options).get("matrix")
        for action, own in zip(self._matrices.actions(), MATRICES.values(), strict=True):
            action.setChecked(own == matrix)
        self._components.actions()[list(COMPONENT_KEYS).index(selection.component)].setChecked(True)

    def _on_viewed(self, view: View) -> None:
        has_sao = sao.exists(view.decoded.parsed)
        self._window.commands[BEFORE_SAO].setEnabled(has_sao)
        self.stage.enable(STAGES.index(BEFORE_SAO), has_sao)
        names = component_names(view.decoded.parsed.coded.sequence)
        for component, action in enumerate(self._components.actions()[1:]):
            action.setEnabled(component < len(names))
            name = names[component] if component < len(names) else COMPONENT_NAMES[component]
            action.setText(f"{name} Alone")
            action.setIconText(name)
