"""The selected NAL unit as a tree and as bytes. A choice in one is marked in the other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolButton

from analyzer.text import counted, printable
from analyzer.ui.labels import PlainLabel, plain_tip
from analyzer.ui.layouts import SearchBox, column, row, split
from analyzer.ui.panel import Area, Panel
from analyzer.ui.panels.hex_view import MARK_COLOUR, HexView
from analyzer.ui.panels.syntax_tree import SyntaxTree
from analyzer.ui.theme import small_font
from analyzer.ui.worker import Task
from analyzer.unit_bits import (
    DataElement,
    data_elements_over,
    nodes_over,
    payload_bit,
    stored_range,
)
from analyzer.units import unit_at
from analyzer.view import Span, View
from codec.header_tree import HeaderTree, Node, Origin, UnitInfo, UnitKind

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

SPELLED_BYTES = 3
DETAIL_LINES = 3


class SyntaxPanel(Panel):
    title, area, share = "Syntax", Area.LeftDockWidgetArea, 16

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.tree, self.hex = SyntaxTree(), HexView()
        self.search, self.binary = SearchBox("Search this NAL unit"), QToolButton()
        self.binary.setText("Binary")
        self.binary.setFont(small_font())
        self.binary.setCheckable(True)
        self.binary.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.detail, self.digits = PlainLabel(wraps=True), QLabel()
        self.detail.setFont(small_font())
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setFixedHeight(DETAIL_LINES * self.detail.fontMetrics().lineSpacing() + 4)
        self.detail.setContentsMargins(4, 2, 4, 0)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.digits.setFont(small_font(fixed=True))
        self.digits.setMinimumWidth(1)
        upper = column(row(self.search, grows=self.search), self.tree, grows=self.tree)
        strip = row(self.digits, self.binary, grows=self.digits)
        lower = column(self.detail, strip, self.hex, grows=self.hex)
        self.set_content(split(Qt.Orientation.Vertical, (upper, 8), (lower, 4)))

        self._reader, self._finder = self.session.worker(), self.session.worker()
        self._wanted: tuple[int, int] | None = None  # a picture and an offset
        self._unit: tuple[UnitInfo, HeaderTree] | None = None
        self._node: Node | None = None
        self.search.textChanged.connect(self._show_tree)
        self.search.returnPressed.connect(self._choose_first)
        self.binary.toggled.connect(self.hex.set_binary)
        self.tree.chosen.connect(self._choose_node)
        self.hex.clicked.connect(self._find_element)
        window.themed.connect(self._show_tree)
        window.commands.add("Go", "search", "&Search the Syntax", "Ctrl+F", self._start_search)

    def reset(self) -> None:
        self._wanted = None
        self._show_unit(None)

    def refresh(self, view: View) -> None:
        if not (file := self.session.file):
            return
        coded, span = view.decoded.parsed.coded, view.selection.span
        info = unit_at(file.standard, coded, span and span.unit)
        if self._wanted != (coded.number, info.unit.offset):
            self._wanted = (coded.number, info.unit.offset)
            self._reader.submit(
                lambda _: (info, file.standard.header_tree(coded, info.unit)),
                self._show_unit,
                fail=self._on_failed,
            )
        self._mark()

    def _on_failed(self, cause: str) -> None:
        self._show_unit(None)
        self.detail.setText(cause)

    def _show_unit(self, unit: tuple[UnitInfo, HeaderTree] | None) -> None:
        self._unit, self._node = unit, None
        self.hex.show_bytes(*((unit[1].stored, unit[1].escapes) if unit else (b"", ())))
        name = unit[0].name.removesuffix("_NUT") if unit else "NAL unit"
        self.search.setPlaceholderText(f"Search this {name}")
        self._show_tree()

    def _show_tree(self, *_: object) -> None:
        self.tree.show_tree(self._unit[1] if self._unit else None, self.search.text())
        self._mark()

    def _mark(self) -> None:
        if not self._unit:
            return
        (info, tree), span = self._unit, self.session.selection.span
        if not span or span.unit != info.unit.offset:
            span = Span(info.unit.offset)
        if span.name:
            named = tree.root.find(span.name)
            self._node = next((node for node in named if node.fault), named[0] if named else None)
            span = _span_of(info, self._node) if self._node else span
        if not (self._node and _span_of(info, self._node) == span):
            nodes = (node for node in tree.root.walk() if _span_of(info, node) == span)
            self._node = next((n for n in nodes if n.origin == Origin.READ and n.bits), None)
        self.tree.mark(self._node)
        bits = stored_range(tree, span.start, span.bits) if span.bits else range(0)
        self.hex.mark(bits)
        self.digits.setText(_spelled(tree.stored, bits))
        if self._node:
            text = _describe_node(self._node)
        elif span.bits:
            name = self.session.selection.element or "Slice data"
            text = f"{name}\n{span.bits:.2f} bits from bit {span.start:,.2f}"
        else:
            text = f"{info.name} at byte {info.unit.offset:,}, {info.unit.size:,} bytes"
            text += "".join(f"\n{printable(problem.message)}" for problem in tree.problems[:1])
        self.detail.setText(text)
        self.detail.setToolTip(plain_tip(text))

    def _start_search(self) -> None:
        self.workbench.workspace.reveal(self)
        self.search.setFocus()
        self.search.selectAll()

    def _choose_first(self) -> None:
        if (item := self.tree.topLevelItem(0)) and (node := self.tree.payload(item)):
            self._choose_node(node)

    def _choose_node(self, node: Node) -> None:
        if self._unit:
            self._node = node
            self.session.select(span=_span_of(self._unit[0], node))
            self._mark()

    def _find_element(self, stored: range) -> None:
        """A byte may hold several elements. Each further click takes the next."""
        view = self.session.view
        if not (self._unit and view and view.scene):
            return
        (info, tree), scene = self._unit, view.scene
        start = payload_bit(tree, stored.start)
        if start is None:
            self.detail.setText("emulation_prevention_three_byte, which belongs to no element")
            return
        bits = range(start, start + len(stored))
        nodes = nodes_over(tree, bits)
        if self._node in nodes:
            nodes = [*nodes[nodes.index(self._node) + 1 :], *nodes]

        def work(task: Task) -> list[DataElement]:
            own = replace(scene, cancelled=task.cancelled)
            return data_elements_over(own, info.unit.offset, bits)

        def show(found: Sequence[DataElement]) -> None:
            if found:
                self._choose_data(info, found)
            elif nodes:
                self._choose_node(nodes[0])

        if info.kind == UnitKind.SLICE and any(node.value is None for node in nodes):
            self._finder.submit(work, show, "Tracing the picture")
        else:
            show([])

    def _choose_data(self, info: UnitInfo, found: Sequence[DataElement]) -> None:
        spans = [Span(info.unit.offset, each.position, each.bits) for each in found]
        current = self.session.selection.span
        place = (spans.index(current) + 1) % len(spans) if current in spans else 0
        element = found[place]
        self.session.select(span=spans[place], element=element.name, position=element.sample)
        self.workbench.canvas.reveal((*element.sample, 8, 8))


def _span_of(info: UnitInfo, node: Node) -> Span:
    return Span(info.unit.offset, node.position, node.bits)


def _describe_node(node: Node) -> str:
    text = node.label + ("" if node.value is None else f" = {node.value}")
    is_read = node.origin in (Origin.READ, Origin.STRUCTURE)
    where = f"{counted(node.bits, 'bit')} from bit {node.position}" if is_read else node.origin
    return f"{text}\n" + printable("; ".join(filter(None, (where, node.fault, node.meaning[:600]))))


def _spelled(data: bytes, bits: range) -> str:
    """The first marked bytes in binary, as markup."""
    places = range(bits.start // 8, min(-(-bits.stop // 8), len(data))) if bits else range(0)
    mark = f'<span style="background: {MARK_COLOUR}; color: black">{{}}</span>'
    words = []
    for place in places[:SPELLED_BYTES]:
        digits = f"{data[place]:08b}"
        start, stop = max(bits.start - 8 * place, 0), bits.stop - 8 * place
        words.append(digits[:start] + mark.format(digits[start:stop]) + digits[stop:])
    return " ".join(words) + "…" * (len(places) > SPELLED_BYTES)
