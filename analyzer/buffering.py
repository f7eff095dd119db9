"""The coded picture buffer and the bit rate over time, from the headers alone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analyzer.open_file import OpenFile
from analyzer.timing import durations, stamps_of
from codec.conformance.access_unit import AccessUnit, Schedule
from codec.conformance.buffer import BufferTrace, Floats, leaky_bucket, signalled_buffers
from codec.errors import InputError

STREAM_CLOCK = "the stream's frame rate"
Progress = Callable[[int, int], None]  # pictures done, and all; it may raise to cancel


class GivenBuffer(NamedTuple):
    """A buffer that the user gives."""

    bit_rate: float  # bits a second
    size: float  # bits
    cbr: bool = False
    initial_fullness: float = 0.9  # as the first picture is removed; x264's and x265's default


class BitRate(NamedTuple):
    """Each array has a row for each access unit."""

    times: Floats  # seconds from the first picture's decoding
    rates: Floats  # bits a second, over the window that ends with the access unit
    average: float
    peak: float


@dataclass(frozen=True, slots=True)
class Delivery:
    """A stream's access units, and when they are decoded."""

    units: Sequence[AccessUnit]
    signalled: list[BufferTrace]  # one for each schedule of the stream's HRD
    times: Floats | None  # one more than units: the last is the stream's end
    clock: str  # where the times come from, in words

    @classmethod
    def of(
        cls, file: OpenFile, frame_rate: float | None = None, progress: Progress | None = None
    ) -> "Delivery":
        """Reads the headers of all pictures. `frame_rate` overrides the file's timing."""
        conformance, pictures = file.standard.conformance(), file.index.all()
        units: list[AccessUnit] = []
        for picture in pictures:
            units += conformance.access_units(picture)
            if progress:
                progress(picture.number + 1, len(pictures))
        return cls.of_units(file, units, frame_rate)

    @classmethod
    def of_units(
        cls, file: OpenFile, units: Sequence[AccessUnit], frame_rate: float | None
    ) -> "Delivery":
        signalled = signalled_buffers(units)
        whole = [trace.removal for trace in signalled if len(trace.units) == len(units) > 1]
        if not frame_rate and whole and (np.diff(whole[0]) > 0).all():
            times = np.append(whole[0], whole[0][-1] + np.median(np.diff(whole[0])))
            return cls(units, signalled, times - times[0], "the HRD's removal times")
        pictures = file.index.known
        steps = [1 / frame_rate] * len(pictures) if frame_rate else durations(file, pictures)
        if not steps or not units:
            return cls(units, signalled, None, "")
        numbers = np.array([unit.picture for unit in units])
        shares = np.array(steps)[numbers] / np.bincount(numbers)[numbers]
        is_stamped = file.container and stamps_of(file, len(pictures) // 2) != (None, None)
        clock = "the container's time stamps" if is_stamped else STREAM_CLOCK
        times = np.append(0, np.cumsum(shares))
        return cls(units, signalled, times, "the frame rate given" if frame_rate else clock)

    def through(self, buffer: GivenBuffer) -> BufferTrace:
        if not all(0 < value < math.inf for value in (buffer.bit_rate, buffer.size)):
            raise InputError("the bit rate and the buffer size must be above 0")
        if self.times is None:
            raise InputError("the stream does not say when pictures are due; give a frame rate")
        schedule = Schedule("as given", buffer.bit_rate, buffer.size, buffer.cbr)
        return leaky_bucket(schedule, self.units, self.times[:-1], buffer.initial_fullness)

    def bit_rate(self, window: float = 1) -> BitRate | None:
        """Over so many seconds, or over the whole of a shorter stream. None without times."""
        if self.times is None:
            return None
        total = np.append(0, np.cumsum([unit.bits for unit in self.units], dtype=np.float64))
        window = min(window, self.times[-1])
        # Until a whole window has passed, the first one counts.
        ends = np.maximum(self.times[1:], window)
        bits = np.interp(ends, self.times, total) - np.interp(ends - window, self.times, total)
        rates = bits / window
        return BitRate(self.times[:-1], rates, total[-1] / self.times[-1], float(rates.max()))
