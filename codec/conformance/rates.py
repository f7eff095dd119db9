"""The level limits that depend on time: sample rate, compression ratio and bit rate."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from codec.conformance.access_unit import AccessUnit
from codec.conformance.buffer import ROUNDING, Floats, leaky_bucket
from codec.conformance.findings import Finding, Severity


def interval_findings(
    units: Sequence[AccessUnit], times: Floats, severity: Severity
) -> Iterator[Finding]:
    """`times` are those of removal from the buffer."""
    intervals = (times[1:] - times[:-1]).tolist()
    for previous, unit, interval in zip(units, units[1:], intervals, strict=False):
        if not (limits := unit.limits):
            continue
        shortest = max(previous.luma_samples / limits.sample_rate, limits.shortest_interval)
        if interval + ROUNDING < shortest:
            message = (
                f"it is decoded {1000 * interval:.4g} ms after the picture before, but "
                f"{limits.level} needs {1000 * shortest:.4g} ms "
                f"({limits.sample_rate:,.0f} luma samples a second)"
            )
            yield Finding("sample-rate", message, unit.offset, None, severity, unit.picture)
        else:
            yield from _compression(unit, limits.sample_rate * (interval + ROUNDING), severity)


def size_findings(units: Sequence[AccessUnit]) -> Iterator[Finding]:
    """What holds whatever the timing."""
    for unit in units:
        if (limits := unit.limits) and unit.vcl_bits > limits.vcl.size:
            message = (
                f"its slices have {unit.vcl_bits:,} bits, but the buffer of {limits.level} "
                f"holds {limits.vcl.size:,.0f}"
            )
            yield Finding("cpb-size", message, unit.offset, picture=unit.picture)
    for unit in units[:1]:
        if limits := unit.limits:
            # A low-delay buffer may let the first picture be larger, by removing it late.
            is_sure = unit.timing and not unit.timing.low_delay
            samples = max(unit.luma_samples, limits.shortest_interval * limits.sample_rate)
            yield from _compression(unit, samples, Severity.ERROR if is_sure else Severity.WARNING)


def signalled_rate_findings(units: Sequence[AccessUnit]) -> Iterator[Finding]:
    """At least one schedule of each conformance point must lie within the level."""
    for (limits, schedules), run in groupby(
        units, lambda unit: (unit.limits, unit.timing.schedules if unit.timing else ())
    ):
        unit = next(run)
        for most in (limits.vcl, limits.nal) if limits else ():
            own = [each for each in schedules if each.vcl_only == most.vcl_only]
            if (
                limits
                and own
                and all(each.bit_rate > most.bit_rate or each.size > most.size for each in own)
            ):
                message = (
                    f"the HRD ({own[0].name}) has {own[0].bit_rate:,.0f} bit/s and a buffer of "
                    f"{own[0].size:,.0f} bits, but {limits.level} allows {most.bit_rate:,.0f} "
                    f"and {most.size:,.0f}"
                )
                kind = "bit_rate" if own[0].bit_rate > most.bit_rate else "cpb_size"
                element = f"{kind}_value_minus1"
                yield Finding("bit-rate", message, unit.offset, element, picture=unit.picture)


def assumed_time_findings(
    units: Sequence[AccessUnit], times: Floats, severity: Severity
) -> Iterator[Finding]:
    """For `times` that are not the HRD's. What some shifting of them could mend is a warning."""
    start = 0
    for limits, group in groupby(units, lambda unit: unit.limits):
        run = list(group)
        own, start = times[start : start + len(run)], start + len(run)
        if not limits or len(run) < 2:
            continue
        interval = (own[-1] - own[0]) / (len(run) - 1) + ROUNDING
        is_too_fast = interval * limits.sample_rate < min(unit.luma_samples for unit in run)
        for each in interval_findings(run, own, Severity.WARNING):
            is_sustained = is_too_fast and each.rule == "sample-rate"
            yield replace(each, severity=severity) if is_sustained else each
        largest = limits.vcl._replace(name=f"the largest of {limits.level}")
        for each in leaky_bucket(largest, run, own, 1).findings(severity):
            yield replace(each, rule="bit-rate")


def _compression(unit: AccessUnit, samples: float, severity: Severity) -> Iterator[Finding]:
    assert unit.limits
    if unit.nal_bytes > (most := int(unit.limits.bytes_per_sample * samples)):
        message = (
            f"the picture has {unit.nal_bytes:,} bytes, but the minimum compression ratio of "
            f"{unit.limits.level} allows {most:,}"
        )
        yield Finding("compression-ratio", message, unit.offset, None, severity, unit.picture)
