"""An access unit's timing, from the HRD parameters and two SEI messages (clause C.3)."""

from functools import lru_cache

from codec.conformance.access_unit import InitialDelay, Schedule, Timing
from codec.conformance.buffer import CLOCK
from codec.conformance.elements import Elements
from codec.hevc.conformance.headers import Headers
from codec.hevc.headers.nal import NalType

WITHOUT_RASL = (NalType.BLA_W_RADL, NalType.BLA_N_LP)


class TimingReader:
    """For the highest sub-layer, and whole access units."""

    def __init__(self) -> None:
        self._kept_delay = 0  # of the latest picture that cannot be discarded, in its period
        self._delay_offset = 0

    def read(self, headers: Headers) -> Timing | None:
        parameters = _parameters(headers.sps, "vui") or _parameters(headers.vps, "vps")
        if not parameters:
            return None
        hrd, schedules, tick = parameters
        units = headers.elements_of(NalType.PREFIX_SEI_NUT)
        period = next((each for unit in units for each in _own(unit, "buffering_period")), None)
        timing = next((each for unit in units for each in _own(unit, "pic_timing")), None)
        if not timing or "au_cpb_removal_delay_minus1" not in timing:
            return None
        # The element counts modulo its length.
        modulus = 2 << hrd["au_cpb_removal_delay_length_minus1"]
        delay = self._kept_delay + 1
        delay += (timing["au_cpb_removal_delay_minus1"] + 1 - delay) % modulus
        is_discardable = not headers.nal.anchors_poc
        if not is_discardable:
            self._kept_delay = delay
        concatenation = bool(period and period["concatenation_flag"])
        if period and concatenation:
            delay = period["au_cpb_removal_delay_delta_minus1"] + 1
        delay -= self._delay_offset
        initial_delays = {}
        if period:
            without_rasl = headers.nal.type in WITHOUT_RASL or period["use_alt_cpb_params_flag"]
            alternative = bool(period["irap_cpb_params_present_flag"] and without_rasl)
            self._kept_delay, self._delay_offset = 0, period["cpb_delay_offset"] * alternative
            initial_delays = _initial_delays(period, alternative)
        low_delay = bool(hrd.branch.value_of("low_delay_hrd_flag", _highest_sub_layer(hrd)))
        return Timing(
            schedules, tick, delay, initial_delays, low_delay, concatenation, is_discardable
        )


def _own(unit: Elements, message: str) -> list[Elements]:
    """A nested message is for another operation point."""
    return [] if unit.branches("scalable_nesting") else unit.branches(message)


def _highest_sub_layer(hrd: Elements) -> int:
    return len(hrd.values("fixed_pic_rate_general_flag")) - 1


@lru_cache(4)
def _parameters(
    parameter_set: Elements | None, prefix: str
) -> tuple[Elements, tuple[Schedule, ...], float] | None:
    if not parameter_set or parameter_set["hrd_layer_set_idx"]:
        return None
    ticks, scale = (parameter_set[f"{prefix}_{n}"] for n in ("num_units_in_tick", "time_scale"))
    hrd = next(iter(parameter_set.branches("hrd_parameters")), None)
    if not hrd or not ticks or not scale:
        return None
    schedules = tuple(
        Schedule(f"{point.upper()} {i}", rate, size, bool(cbr), point == "vcl")
        for point in ("nal", "vcl")
        for sub_layer in hrd.branches(f"{point}_sub_layer_hrd_parameters")[-1:]
        for i, (rate, size, cbr) in enumerate(
            zip(*map(sub_layer.values, ("BitRate", "CpbSize", "cbr_flag")), strict=False)
        )
    )
    return (hrd, schedules, ticks / scale) if schedules else None


def _initial_delays(period: Elements, alternative: bool) -> dict[str, InitialDelay]:
    stem = "initial_alt_cpb_removal" if alternative else "initial_cpb_removal"
    return {
        f"{point.upper()} {i}": InitialDelay(delay / CLOCK, offset / CLOCK)
        for point in ("nal", "vcl")
        for i, (delay, offset) in enumerate(
            zip(*(period.values(f"{point}_{stem}_{n}") for n in ("delay", "offset")), strict=False)
        )
    }
