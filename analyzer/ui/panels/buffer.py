"""The coded picture buffer's fullness and the bit rate, over time."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QAbstractSpinBox, QCheckBox, QDoubleSpinBox

from analyzer.buffering import BitRate, Delivery, GivenBuffer
from analyzer.captions import short_number
from analyzer.survey import index_all
from analyzer.text import counted
from analyzer.ui.labels import ElidedLabel
from analyzer.ui.layouts import Chooser, column, row, split
from analyzer.ui.panel import Panel
from analyzer.ui.panels.time_plot import TimePlot
from analyzer.ui.theme import small_font
from analyzer.ui.worker import Task
from analyzer.view import View
from codec.conformance.buffer import BufferTrace

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

GIVEN = "A given buffer"
MOST_SCHEDULES = 64


@dataclass(frozen=True, slots=True)
class _Timing:
    delivery: Delivery
    rate: BitRate | None
    pictures: Any  # of the access units


class BufferPanel(Panel):
    title = "Rate and buffer"

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.schedule = Chooser("The buffer that is modelled", [GIVEN], lambda _: self._model())
        self.bit_rate = _amount("The rate at which the buffer fills", " kbit/s", "rate, kbit/s")
        self.capacity = _amount("The buffer's size", " kbit", "size, kbit")
        self.frame_rate = _amount("Instead of the file's own timing", " frames/s", "frame rate")
        self.frame_rate.setDecimals(3)
        self.frame_rate.setMaximum(1000)
        self.cbr, self.note = QCheckBox("CBR"), ElidedLabel(faint=True)
        self.cbr.setToolTip("The input never pauses, so the buffer can overflow")
        self.cbr.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        controls = (
            self.schedule,
            self.bit_rate,
            self.capacity,
            self.cbr,
            self.note,
            self.frame_rate,
        )
        for widget in controls:
            widget.setFont(small_font())
        plots = self._plots = split(Qt.Orientation.Horizontal)
        self.set_content(column(row(*controls, grows=self.note), plots, grows=plots))
        self._reader, self._modeller = self.session.worker(), self.session.worker()
        self._timing: _Timing | None = None
        self._has_asked = False
        for signal in (self.bit_rate.valueChanged, self.capacity.valueChanged, self.cbr.toggled):
            signal.connect(self._model)
        self.frame_rate.valueChanged.connect(self._read)
        self._reader.stopped.connect(lambda: self.note.setText("Cancelled. F5 starts again."))

    def _make_plots(self) -> None:
        """They are slow to make, so that waits until the panel is looked at."""
        self.fullness, self.rate = TimePlot(), TimePlot()
        for plot in (self.fullness, self.rate):
            plot.chosen.connect(self.session.select_picture)
            self.workbench.themed.connect(plot.recolour)
            self._plots.addWidget(plot)
        self._plots.setSizes([self.width()] * 2)

    def reset(self) -> None:
        self._timing, self._has_asked = None, False
        self.note.clear()
        for plot in self.findChildren(TimePlot):
            plot.show_nothing("")

    def refresh(self, view: View) -> None:
        if not self._plots.count():
            self._make_plots()
        if not self._has_asked:
            self._read()
        for plot in (self.fullness, self.rate):
            plot.show_cursor(view.selection.picture)

    def _read(self, *_: object) -> None:
        file, frame_rate = self.session.file, self.frame_rate.value() or None
        if not (file and self._plots.count()):
            return
        self._has_asked = True

        def work(task: Task) -> _Timing:
            index_all(file, task.progress)
            delivery = Delivery.of(file, frame_rate, task.progress)
            pictures = np.array([unit.picture for unit in delivery.units])
            return _Timing(delivery, delivery.bit_rate(), pictures)

        self._reader.submit(work, self._show_timing, "Reading the timing", self.note.setText)

    def _show_timing(self, timing: _Timing) -> None:
        is_first, self._timing, rate = not self._timing, timing, timing.rate
        names = [
            f"{trace.schedule.name}, from picture {trace.units[0].picture}"
            for trace in timing.delivery.signalled[:MOST_SCHEDULES]
        ]
        self.schedule.set_names([*names, GIVEN])
        if is_first:
            self.schedule.show_choice(0)
        self.note.setText(timing.delivery.clock and f"Times: {timing.delivery.clock}")
        if rate:
            title = f"Bit rate over a second: mean {short_number(rate.average)}bit/s"
            self.rate.show_curve(
                f"{title}, peak {short_number(rate.peak)}bit/s", rate.times, rate.rates
            )
            self.rate.show_limit(rate.times[[0, -1]], np.full(2, rate.average))
            self.rate.set_pictures(rate.times, timing.pictures)
        else:
            self.rate.show_nothing("The file has no timing: give a frame rate.")
        self._model()

    def _model(self, *_: object) -> None:
        if not (timing := self._timing):
            return
        self._modeller.cancel()
        is_given = self.schedule.currentText() == GIVEN
        for control in (self.bit_rate, self.capacity, self.cbr):
            control.setVisible(is_given)
        rate, size = 1000 * self.bit_rate.value(), 1000 * self.capacity.value()
        if not is_given:
            self._show_trace(timing.delivery.signalled[self.schedule.currentIndex()])
        elif rate and size:
            given = GivenBuffer(rate, size, self.cbr.isChecked())
            show, fail = self._show_trace, self.fullness.show_nothing
            self._modeller.submit(lambda _: timing.delivery.through(given), show, fail=fail)
        else:
            none = "" if timing.delivery.signalled else "The stream signals no HRD. "
            self.fullness.show_nothing(f"{none}Give a rate and a size.")
        self.invalidate()

    def _show_trace(self, trace: BufferTrace) -> None:
        under, over, schedule = trace.underflows, trace.overflows, trace.schedule
        faults = [counted(int(under.sum()), "underflow"), counted(int(over.sum()), "overflow")]
        title = (
            f"Bits in the buffer ({short_number(schedule.bit_rate)}bit/s{', CBR' * schedule.cbr}): "
            + ", ".join(faults)
        )
        self.fullness.show_curve(title, trace.curve_times, trace.curve_bits)
        self.fullness.show_limit(trace.removal, trace.sizes)
        self.fullness.show_faults(
            np.concatenate([trace.removal[under], trace.removal[over]]),
            np.concatenate([trace.after[under], trace.before[over]]),
        )
        self.fullness.set_pictures(trace.removal, trace.pictures)
        self.invalidate()


class _Amount(QDoubleSpinBox):
    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        QTimer.singleShot(0, self, self.selectAll)  # After the click, so that typing replaces all.


def _amount(tip: str, unit: str, when_zero: str) -> QDoubleSpinBox:
    box = _Amount()
    box.setToolTip(f"{tip}, in{unit}")
    box.setDecimals(0)
    box.setRange(0, 9_999_999)
    box.setSuffix(unit)
    box.setSpecialValueText(when_zero)
    box.setKeyboardTracking(False)
    box.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
    box.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    box.setFixedWidth(104)
    box.editingFinished.connect(box.clearFocus)
    return box
