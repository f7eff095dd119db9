"""What `check` reports."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"  # the stream breaks the standard
    WARNING = "warning"  # in a way that decoders ignore, or only under a stated assumption
    NOTE = "note"


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    message: str  # a sentence with the value found and those allowed
    offset: int  # of the NAL unit, in bytes
    element: str | None = None
    severity: Severity = Severity.ERROR
    picture: int | None = None  # the runner fills it in


def outside(
    rule: str,
    name: str,
    value: float,
    low: float,
    high: float,
    offset: int,
    why: str = "",
    severity: Severity = Severity.ERROR,
) -> Iterator[Finding]:
    """A finding unless low <= value <= high. `name` is an element or a variable; `why` ends it."""
    if not low <= value <= high:
        allowed = f"{low:,}" if low == high else f"{low:,} to {high:,}"
        if high == float("inf"):
            allowed = f"at least {low:,}"
        message = f"{name} is {value:,}, but must be {allowed} {why}".rstrip()
        yield Finding(rule, message, offset, name.partition("[")[0], severity)
