"""The rules on the bytes of NAL units, which both standards share."""

import re
from collections.abc import Iterator, Sequence

from codec.conformance.findings import Finding, Severity
from codec.header_tree import UnitInfo, UnitKind

FORBIDDEN = re.compile(rb"\0\0(?:[\0-\2]|\x03[\4-\xff])")


def framing_findings(units: Sequence[UnitInfo]) -> Iterator[Finding]:
    """For the units of one access unit."""
    for place, info in enumerate(units):
        unit = info.unit
        if found := FORBIDDEN.search(unit.read()):
            message = (
                f"{info.name} holds the bytes {found[0].hex(' ')} at its byte {found.start():,}, "
                "but 00 00 may be followed only by 03 00 to 03 03, or by a byte above 03"
            )
            yield Finding("emulation", message, unit.offset, "emulation_prevention_three_byte")
        is_set = info.kind == UnitKind.PARAMETER_SET
        if unit.start_code == 3 and (is_set or (place == 0 and not info.layer)):
            what = "a parameter set" if is_set else "an access unit's first NAL unit"
            message = f"the start code of {info.name} has 3 bytes, but that of {what} must have 4"
            yield Finding("start-code", message, unit.offset, "zero_byte", Severity.WARNING)
