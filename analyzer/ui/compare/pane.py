"""The second picture: beside the canvas, or over it up to a wipe."""

from PySide6.QtCore import QEvent, QObject, QRect, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QRegion, QResizeEvent
from PySide6.QtWidgets import QWidget

from analyzer.compare.counterpart import Counterpart, moved
from analyzer.overlays.drawing import LegendEntry
from analyzer.ui.canvas import Canvas
from analyzer.ui.legend import Legend

GRIP_WIDTH, KNOB_HEIGHT = 11, 36


class Pane(Canvas):
    """It follows `leader`, and says at its top what it shows."""

    chosen = Signal(object)  # the position in the leader's picture that a click stands for

    def __init__(self, leader: Canvas) -> None:
        super().__init__()
        self.counterpart: Counterpart | None = None
        self.caption = Legend()
        self.caption.setParent(self)
        self._leader = leader
        self._hidden_width = 0
        self.clicked.connect(self._on_clicked)

    def show_counterpart(self, title: str, counterpart: Counterpart) -> None:
        self.counterpart = counterpart
        with QSignalBlocker(self):  # A first picture fits itself, which the leader must not follow.
            self.show_picture(
                counterpart.rgb,
                counterpart.format,
                counterpart.drawing,
                counterpart.planes,
                self._leader.component,
            )
            self.follow(self._leader)
        self.set_opacity(self._leader.opacity)
        texts = map(LegendEntry, (title, *counterpart.facts))
        self._say([*texts, *counterpart.drawing.legend])

    def show_cause(self, title: str, cause: str) -> None:
        self.counterpart = None
        self.clear()
        self._say([LegendEntry(title), *map(LegendEntry, cause.split(", "))])

    def hide_up_to(self, x: int) -> None:
        self._hidden_width = x
        self.setMask(QRegion(x, 0, max(self.width() - x, 1), self.height()))
        self._place_caption()

    def resizeEvent(self, event: QResizeEvent) -> None:
        with QSignalBlocker(self):
            super().resizeEvent(event)
            self.follow(self._leader)
        self._place_caption()

    def _on_clicked(self, x: int, y: int) -> None:
        if self.format and self._leader.format:
            self.chosen.emit(moved((x, y), self.format, self._leader.format))

    def _say(self, entries: list[LegendEntry]) -> None:
        self.caption.show_entries(entries)
        self._place_caption()

    def _place_caption(self) -> None:
        width = self.width() - self._hidden_width
        self.caption.setGeometry(self._hidden_width, 0, width, self.caption.heightForWidth(width))


class _Grip(QWidget):
    dragged = Signal(int)  # to an x of its parent

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCursor(Qt.CursorShape.SplitHCursor)
        self.setAccessibleName("Wipe")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.dragged.emit(self.x() + round(event.position().x()))

    def paintEvent(self, event: QPaintEvent) -> None:
        middle = GRIP_WIDTH // 2
        with QPainter(self) as painter:
            painter.fillRect(middle - 1, 0, 3, self.height(), QColor(0, 0, 0, 140))
            painter.fillRect(middle, 0, 1, self.height(), QColor("white"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(QColor("white"))
            knob = QRect(1, (self.height() - KNOB_HEIGHT) // 2, GRIP_WIDTH - 2, KNOB_HEIGHT)
            painter.drawRoundedRect(knob, 4, 4)


class Cover(QObject):
    """A pane over the canvas, which still gets the mouse."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.pane = Pane(canvas)
        self.pane.setParent(canvas)
        self.pane.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.pane.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.grip = _Grip(canvas)
        self._canvas, self._share = canvas, 0.5
        canvas.moved.connect(lambda: self.pane.follow(canvas))
        canvas.installEventFilter(self)
        self.grip.dragged.connect(self._move_wipe)
        self.show(False, False)

    def show(self, shown: bool, wipes: bool) -> None:
        self.pane.setVisible(shown)
        self.grip.setVisible(shown and wipes)
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _move_wipe(self, x: int) -> None:
        width = self._canvas.width()
        self._share = min(max(x, GRIP_WIDTH), width - GRIP_WIDTH) / width
        self._place()

    def _place(self) -> None:
        x = 0 if self.grip.isHidden() else round(self._share * self._canvas.width())
        self.pane.setGeometry(self._canvas.rect())
        self.pane.hide_up_to(x)
        self.grip.setGeometry(x - GRIP_WIDTH // 2, 0, GRIP_WIDTH, self._canvas.height())
