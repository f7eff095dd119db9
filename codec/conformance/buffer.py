"""The coded picture buffer of the hypothetical reference decoder (Annex C of both standards)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from codec.conformance.access_unit import AccessUnit, InitialDelay, Schedule, Timing
from codec.conformance.findings import Finding, Severity, outside

Floats = NDArray[np.float64]
CLOCK = 90000
ROUNDING = 1e-7  # seconds; far below one period of the clock


@dataclass(frozen=True, slots=True)
class BufferTrace:
    """One schedule over a run of access units. The arrays but the last two have a row for each."""

    schedule: Schedule
    units: Sequence[AccessUnit]
    removal: Floats  # seconds
    before: Floats  # the fullness in bits as the access unit is due
    after: Floats  # below 0 where bits of it have not arrived
    sizes: Floats  # the buffer's, which a new sequence may change
    curve_times: Floats  # the corners of the fullness, for a plot
    curve_bits: Floats
    faults: tuple[Finding, ...] = ()  # of the buffering periods

    @property
    def pictures(self) -> NDArray[np.int64]:
        return np.array([unit.picture for unit in self.units], np.int64)

    @property
    def underflows(self) -> NDArray[np.bool_]:
        return self.after < -1

    @property
    def overflows(self) -> NDArray[np.bool_]:
        return self.before > self.sizes + 1

    def findings(self, severity: Severity = Severity.ERROR) -> Iterator[Finding]:
        """One for each run of access units that underflow or overflow."""
        yield from self.faults
        buffer = f"the buffer ({self.schedule.name}, {self.schedule.bit_rate:,.0f} bit/s)"
        states = self.underflows + 2 * (self.overflows & ~self.underflows)
        for state, run in groupby(range(len(states)), states.__getitem__):
            if not state:
                continue
            first, *others = run
            if state == 1:
                size = self.before[first] - self.after[first]
                message = (
                    f"{buffer} underflows at {self.removal[first]:.3f} s: the picture has "
                    f"{size:,.0f} bits, but only {max(self.before[first], 0):,.0f} have arrived"
                )
            else:
                message = (
                    f"{buffer} overflows at {self.removal[first]:.3f} s: it holds "
                    f"{self.before[first]:,.0f} bits, but has room for {self.sizes[first]:,.0f}"
                )
            if others:
                message += f" (likewise up to picture {self.units[others[-1]].picture})"
            unit, rule = self.units[first], "cpb-underflow" if state == 1 else "cpb-overflow"
            yield Finding(rule, message, unit.offset, None, severity, unit.picture)


def leaky_bucket(
    schedule: Schedule, units: Sequence[AccessUnit], times: Floats, initial_fullness: float
) -> BufferTrace:
    """For a buffer that the stream does not signal. Unless CBR, input pauses while it is full.

    It starts afresh after an underflow or an overflow, so that each one shows.
    """
    rate, size = schedule.bit_rate, schedule.size
    fullness, previous = 0.0, 0.0
    removal = times - times[0] + initial_fullness * size / rate
    levels, corners = [], [(0.0, 0.0)]
    for unit, time in zip(units, removal.tolist(), strict=True):
        before = fullness + rate * (time - previous)
        if before > size and not schedule.cbr:
            corners.append((previous + (size - fullness) / rate, size))
            before = size
        after = min(before, size) - (unit.vcl_bits if schedule.vcl_only else unit.bits)
        levels.append((before, after))
        corners += (time, before), (time, after)
        fullness, previous = max(after, 0), time
        if after < 0:
            corners.append((time, 0))
    befores, afters = np.array(levels, np.float64).T
    sizes = np.full(len(units), size, np.float64)
    return BufferTrace(schedule, units, removal, befores, afters, sizes, *np.array(corners).T)


def signalled_buffers(units: Sequence[AccessUnit]) -> list[BufferTrace]:
    """For each schedule, and each run from a buffering period to a picture without timing."""
    traces = []
    running: dict[str, _Delivery] = {}
    for unit in units:
        timing = unit.timing
        schedules = {each.name: each for each in timing.schedules} if timing else {}
        traces += [running.pop(name).trace() for name in list(running) if name not in schedules]
        for name, schedule in schedules.items():
            assert timing
            if name not in running and name in timing.initial_delays:
                running[name] = _Delivery(schedule, timing.initial_delays[name])
            if name in running:
                running[name].add(unit, timing, schedule)
    return traces + [delivery.trace() for delivery in running.values()]


class _Delivery:
    def __init__(self, schedule: Schedule, initial: InitialDelay) -> None:
        self._schedule, self._initial = schedule, initial
        self._units: list[AccessUnit] = []
        self._rows: list[tuple[float, float, float, int, float]] = []
        self._faults: list[Finding] = []
        self._final_arrival = 0.0
        # Nominal removal times: of the period's first unit, the last, and the last kept one.
        self._period = self._nominal = self._kept = initial.delay

    def add(self, unit: AccessUnit, timing: Timing, schedule: Schedule) -> None:
        initial = timing.initial_delays.get(schedule.name)
        self._initial = initial or self._initial
        nominal = self._nominal_removal(timing) if self._units else self._nominal
        start = self._final_arrival
        if initial:
            self._check_period(unit, schedule, nominal)
            self._period = nominal
        if self._units and not schedule.cbr:
            start = max(start, nominal - (initial.delay if initial else sum(self._initial)))
        bits = unit.vcl_bits if schedule.vcl_only else unit.bits
        end = self._final_arrival = start + bits / schedule.bit_rate
        removal = self._nominal = nominal
        if timing.low_delay and end > nominal + ROUNDING:
            removal += timing.tick * math.ceil((end - nominal - ROUNDING) / timing.tick)
        if not timing.discardable:
            self._kept = nominal
        self._units.append(unit)
        self._rows.append((start, end, removal, bits, schedule.size))

    def trace(self) -> BufferTrace:
        starts, ends, removal, bits, sizes = np.array(self._rows, np.float64).T
        total = np.cumsum(bits)
        arrivals = np.column_stack([starts, ends]).ravel()
        arrived = np.column_stack([total - bits, total]).ravel()
        after = np.interp(removal, arrivals, arrived) - total
        removed = np.append(0, total)[np.searchsorted(np.maximum.accumulate(removal), arrivals)]
        times = np.concatenate([arrivals, removal, removal])
        order = np.argsort(times, kind="stable")
        levels = np.concatenate([arrived - removed, after + bits, after])
        return BufferTrace(
            self._schedule,
            self._units,
            removal,
            after + bits,
            after,
            sizes,
            times[order],
            levels[order],
            tuple(self._faults),
        )

    def _nominal_removal(self, timing: Timing) -> float:
        if not timing.concatenation:
            return self._period + timing.tick * timing.removal_delay
        wait = self._initial.delay + self._final_arrival - self._nominal
        ticks = max(timing.removal_delay, math.ceil((wait - ROUNDING) / timing.tick))
        return self._kept + timing.tick * ticks

    def _check_period(self, unit: AccessUnit, schedule: Schedule, nominal: float) -> None:
        low, high = 1, math.ceil(CLOCK * schedule.size / schedule.bit_rate)
        why = "to fit the buffer"
        if self._units and (gap := CLOCK * (nominal - self._final_arrival)) > 0:
            low = math.floor(gap - CLOCK * ROUNDING) if schedule.cbr else 1
            high, why = math.ceil(gap + CLOCK * ROUNDING), "to agree with the pictures before it"
        self._faults += (
            Finding(each.rule, each.message, each.offset, each.element, each.severity, unit.picture)
            for each in outside(
                "buffering-period",
                "initial_cpb_removal_delay",
                round(CLOCK * self._initial.delay),
                low,
                high,
                unit.offset,
                f"{why} ({schedule.name})",
                Severity.WARNING,
            )
        )
