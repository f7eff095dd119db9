"""The Why panel: it explains the selected block on four pages."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QLineEdit, QPushButton, QTabBar, QToolButton

from analyzer.explain import wording
from analyzer.explain.block import Explanation, explain_block
from analyzer.explain.marks import neighbour_marks, reference_marks
from analyzer.explain.references import ReferencePlace, reference_places
from analyzer.explain.what_if import MAX_LAMBDA
from analyzer.scene import Scene
from analyzer.ui.labels import PlainLabel
from analyzer.ui.layouts import column, row
from analyzer.ui.panel import Area, Panel
from analyzer.ui.theme import small_font
from analyzer.ui.why.derivation import add_derivation
from analyzer.ui.why.filters import add_filters
from analyzer.ui.why.page import Page
from analyzer.ui.why.residual import add_residual
from analyzer.ui.why.samples import ReferencePatch, ReferenceSamplesFigure
from analyzer.ui.why.what_if import WhatIf
from analyzer.ui.worker import Task
from analyzer.view import View
from codec.picture import CodedPicture

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

PAGES = ("What if", "Prediction", "Residual", "Filters")
HINT = "Click a block to see how it came about, and what else it could have been."
BLOCKS_IN_SIGHT = 5  # across the canvas, after zooming to one


@dataclass(frozen=True, slots=True)
class Subject:
    picture: CodedPicture
    position: tuple[int, int]
    bit_depth: int
    explanation: Explanation | None
    references: list[ReferencePlace]


class WhyPanel(Panel):
    title, area = "Why", Area.RightDockWidgetArea

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.subject: Subject | None = None
        self.what_if: WhatIf | None = None
        self._asked: object = None
        self._excuse = HINT  # shown while there is no explanation
        self._visited: ReferencePlace | None = None
        self._worker = self.session.worker()
        self.heading, self.page, self.tabs = PlainLabel(wraps=True), Page(), QTabBar()
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.tabs.setFont(small_font())
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name in PAGES:
            self.tabs.addTab(name)
        self.tabs.currentChanged.connect(self._fill_page)
        self.zoom, self.back, self.source = QToolButton(), QToolButton(), QToolButton()
        for control, text, tip, run in (
            (self.zoom, "Zoom", "Zoom to the block and its neighbours", self._zoom_to_block),
            (self.back, "Back", "Return from the reference picture", self._go_back),
            (self.source, "Source…", "Measure against the encoder's input", self._open_source),
        ):
            control.setText(text)
            control.setToolTip(tip)
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            control.clicked.connect(run)
        self.lagrangian = QLineEdit()
        self.lagrangian.setAccessibleName("Lambda")
        self.lagrangian.setPlaceholderText("from each block's QP")
        self.lagrangian.setToolTip("What a bit is worth, here and in the Regret overlay")
        self.lagrangian.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.lagrangian.editingFinished.connect(self._set_lambda)
        self._setting = row(PlainLabel("λ"), self.lagrangian, self.source, grows=self.lagrangian)
        top = row(self.heading, self.back, self.zoom, grows=self.heading)
        self.set_content(column(top, self.tabs, self.page, self._setting, grows=self.page))
        self.reset()

    def refresh(self, view: View) -> None:
        selection, scene = view.selection, view.scene
        self._show_lambda()
        visited = self._visited.picture if self._visited else None
        if self.session.selection.position or self.session.selection.picture != visited:
            self._visited = None
        asked = (selection.picture, selection.position, selection.options)
        if self._visited or asked == self._asked:
            self._mark()
            return
        self._asked = asked
        self.workbench.canvas.set_marks(self, None)
        if scene and selection.position:
            work = partial(_explain, scene, selection.position)
            self._worker.submit(work, self._show, fail=partial(self._show, None))
        else:
            self._worker.cancel()
            self._show(None)

    def reset(self) -> None:
        self._asked = self._visited = None
        self._show(None)

    def concealed(self) -> None:
        self.workbench.canvas.set_marks(self, None)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and getattr(self, "subject", None):
            self._fill_page()  # Its images have the theme's background in them.

    def _show(self, subject: Subject | None, failure: str = "") -> None:
        self.subject, scrolled = subject, self.page.verticalScrollBar().value()
        self._excuse = failure or (wording.NOT_DECODED if subject else HINT)
        explanation = subject.explanation if subject else None
        self.heading.setText(explanation.title if explanation else "")
        self._fill_page()
        self.page.scroll_to(scrolled)
        self._mark()

    def _mark(self) -> None:
        explanation = self.subject.explanation if self.subject else None
        marks = neighbour_marks(explanation) if explanation else None
        marks = reference_marks(self._visited) if self._visited else marks
        self.workbench.canvas.set_marks(self, marks if self.in_sight else None)
        self.back.setVisible(bool(self._visited))
        self.zoom.setVisible(bool(explanation))

    def _fill_page(self, *_: object) -> None:
        page, subject, name = self.page, self.subject, PAGES[self.tabs.currentIndex()]
        page.clear()
        self.what_if = None
        self._setting.setVisible(name == "What if")
        if not (subject and (explanation := subject.explanation)):
            page.add_text([self._excuse], faint=True)
            return
        page.add_text(explanation.notes, faint=True)
        if name == "Filters":
            add_filters(page, explanation)
        elif name == "Residual":
            add_derivation(page, explanation.qp)
            for residual in explanation.residuals:
                add_residual(page, residual)
            if not explanation.residuals:
                page.add_heading("Residual")
                page.add_text([wording.NO_RESIDUAL])
        elif not explanation.prediction:
            page.add_text([wording.unpredicted_text(explanation)])
        elif name == "Prediction":
            self._add_prediction(subject, explanation)
        elif explanation.ranking:
            self.what_if = WhatIf(page, explanation.ranking, subject.bit_depth)
        else:
            page.add_text([explanation.prediction.remark])

    def _add_prediction(self, subject: Subject, explanation: Explanation) -> None:
        page, ranking = self.page, explanation.ranking
        leading, others = explanation.split_derivations()
        for derivation in leading:
            add_derivation(page, derivation, explanation.box)
        if ranking and (samples := ranking.chosen.option.samples):
            page.add_heading(wording.samples_title(samples))
            figure = ReferenceSamplesFigure(
                samples, ranking.chosen, explanation.box, subject.bit_depth
            )
            page.add(figure)
            page.add_text(samples.steps)
        for place in subject.references:
            page.add_heading(f"Reference block in L{place.block.list}")
            page.add_text([wording.reference_text(place.block, subject.picture)])
            if place.luma is not None:
                page.add(ReferencePatch(place, subject.bit_depth))
            if place.picture is not None:
                link = QPushButton(f"Show in picture {place.picture}")
                link.setFocusPolicy(Qt.FocusPolicy.NoFocus)
                link.clicked.connect(lambda _=False, place=place: self._visit(place))
                page.add(link)
        for derivation in others:
            add_derivation(page, derivation, explanation.box)

    def _visit(self, place: ReferencePlace) -> None:
        """The explanation stays while its reference picture is shown, until a block is clicked."""
        self._visited = place
        self.session.select(picture=place.picture, position=None)
        x, y, width, height = map(round, place.area)
        self.workbench.canvas.reveal((x, y, width, height))

    def _go_back(self) -> None:
        if self.subject and self.subject.explanation:
            self._visited = None
            self.session.select(picture=self.subject.picture.number, position=self.subject.position)
            self.workbench.canvas.reveal(self.subject.explanation.box)

    def _zoom_to_block(self) -> None:
        if self.subject and self.subject.explanation:
            canvas, box = self.workbench.canvas, self.subject.explanation.box
            room = min(canvas.width(), canvas.height())
            canvas.reveal(box, max(room // (BLOCKS_IN_SIGHT * max(*box[2:], 8)), 2))

    def _open_source(self) -> None:
        self.workbench.commands["open_source"].trigger()

    def _set_lambda(self) -> None:
        text = self.lagrangian.text().strip().replace(",", ".")
        try:
            value = float(text) if text else None
        except ValueError:
            value = math.nan
        if value is None or 0 <= value <= MAX_LAMBDA:
            self.session.set_option("lambda", value)
        else:
            self.session.failed.emit(f"λ must be a number from 0 to {MAX_LAMBDA:.0f}, or empty")
        self.workbench.canvas.setFocus()
        self._show_lambda()

    def _show_lambda(self) -> None:
        if not self.lagrangian.hasFocus():
            value = dict(self.session.selection.options).get("lambda")
            self.lagrangian.setText("" if value is None else f"{value:.10g}")


def _explain(scene: Scene, position: tuple[int, int], task: Task) -> Subject:
    scene = replace(scene, cancelled=task.cancelled)
    picture, explanation = scene.parsed.coded, explain_block(scene, *position)
    references = reference_places(scene, explanation) if explanation else []
    depth = picture.sequence.format.bit_depths[0]
    return Subject(picture, position, depth, explanation, references)
