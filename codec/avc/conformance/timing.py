"""An access unit's size and timing, for the buffer model (Annex C)."""

from contextlib import suppress
from dataclasses import replace

from codec.avc.conformance.headers import Headers
from codec.avc.conformance.levels import rate_limits
from codec.avc.headers.nal import NalType, read_nal_header
from codec.avc.headers.sei import SeiContext
from codec.avc.headers.units import read_other_unit
from codec.conformance.access_unit import AccessUnit, InitialDelay, Schedule, Timing
from codec.conformance.buffer import CLOCK
from codec.errors import StreamError
from codec.units import reader_of

COUNTED_BY_VCL_HRD = (*range(NalType.SLICE, NalType.IDR + 1), NalType.FILLER)
OF_OTHER_LAYERS = (
    NalType.PREFIX,
    NalType.SUBSET_SPS,
    NalType.SLICE_EXTENSION,
    NalType.DEPTH_SLICE_EXTENSION,
)


class TimingReader:
    def __init__(self) -> None:
        self._delay = 0  # of the latest access unit, in its buffering period

    def read(self, headers: Headers) -> Timing | None:
        if not (timing := _timing(headers)):
            return None
        # The element counts modulo its length. A long way round is a step back, as at a splice.
        modulus = 1 << headers.picture.sps.vui.hrds[0][1].removal_delay_length
        step = (timing.removal_delay - self._delay) % modulus
        delay = self._delay + step if 2 * step <= modulus else timing.removal_delay
        self._delay = 0 if timing.initial_delays else delay
        return replace(timing, removal_delay=delay)


def access_unit(headers: Headers, timing: Timing | None) -> AccessUnit:
    own = [info for info in headers.units if info.type not in OF_OTHER_LAYERS]
    picture_format = headers.picture.sequence.format
    return AccessUnit(
        headers.picture.number,
        headers.offset,
        bits=8 * sum(info.unit.span for info in own),
        vcl_bits=8 * sum(info.unit.size for info in own if info.type in COUNTED_BY_VCL_HRD),
        nal_bytes=sum(info.unit.size for info in own),
        luma_samples=picture_format.width * picture_format.height >> bool(headers.first.parity),
        timing=timing,
        limits=rate_limits(headers),
    )


def _timing(headers: Headers) -> Timing | None:
    sps = headers.picture.sps
    if not (sps.vui.hrds and sps.vui.tick_rate):
        return None
    context = SeiContext(sps, {})
    for info in headers.units:
        if info.type == NalType.SEI:
            with suppress(StreamError):  # Decoding reports it.
                r = reader_of(info.unit)
                read_other_unit(r, read_nal_header(r), context)
    if context.removal_delay is None:
        return None
    schedules = tuple(
        Schedule(f"{kind.upper()} {index}", rate, size, bool(cbr), kind == "vcl")
        for kind, hrd in sps.vui.hrds
        for index, (rate, size, cbr) in enumerate(hrd.schedules)
    )
    delays = {
        name: InitialDelay(delay / CLOCK, offset / CLOCK)
        for name, (delay, offset) in context.initial_delays.items()
    }
    tick = float(1 / sps.vui.tick_rate)
    return Timing(schedules, tick, context.removal_delay, delays, bool(sps.vui.low_delay_hrd_flag))
