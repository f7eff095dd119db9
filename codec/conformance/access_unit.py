"""An access unit as Annexes A and C of both standards see it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Schedule(NamedTuple):
    """A delivery schedule: how the coded picture buffer is filled."""

    name: str  # such as "NAL 0": the conformance point, and SchedSelIdx
    bit_rate: float  # bits a second
    size: float  # bits
    cbr: bool
    vcl_only: bool = False


class InitialDelay(NamedTuple):
    """Of a buffering period, in seconds."""

    delay: float
    offset: float


@dataclass(frozen=True, slots=True)
class Timing:
    """What the HRD parameters and the SEI messages of an access unit say."""

    schedules: tuple[Schedule, ...]
    tick: float  # seconds
    removal_delay: int  # ticks after the first access unit of the latest earlier buffering period
    initial_delays: Mapping[str, InitialDelay] = field(default_factory=dict)  # if it starts one
    low_delay: bool = False
    # At a splice, the delay counts from the latest access unit that cannot be discarded.
    concatenation: bool = False
    discardable: bool = False


@dataclass(frozen=True, slots=True)
class RateLimits:
    """What a profile, tier and level allow over time."""

    level: str  # such as "level 4.1, Main tier"
    sample_rate: float  # luma samples a second
    shortest_interval: float  # between two pictures, in seconds
    bytes_per_sample: float  # of the samples that the level can decode in a picture's interval
    vcl: Schedule  # the highest bit rate and the largest buffer
    nal: Schedule


@dataclass(frozen=True, slots=True)
class AccessUnit:
    picture: int
    offset: int  # of its first slice
    bits: int  # all of them, with start codes
    vcl_bits: int  # of slices and filler data
    nal_bytes: int  # the sum of NumBytesInNalUnit
    luma_samples: int
    timing: Timing | None = None
    limits: RateLimits | None = None
