"""H.264's rules. A rule is a function from an access unit's `Headers` to findings."""

from collections.abc import Iterator

from codec.avc.conformance import intra_modes, levels, profiles, units
from codec.avc.conformance.headers import access_units_of
from codec.avc.conformance.sequence import SequenceRules
from codec.avc.conformance.timing import TimingReader, access_unit
from codec.avc.picture import CodedAvcPicture, ParsedAvcPicture
from codec.conformance.access_unit import AccessUnit
from codec.conformance.findings import Finding
from codec.picture import CodedPicture, ParsedPicture

HEADER_RULES = (
    units.order,
    units.ranges,
    units.slice_agreement,
    profiles.constraints,
    levels.limits,
)
SLICE_DATA_RULES = (
    intra_modes.availability,
    levels.vectors,
    levels.macroblock_bits,
    levels.bin_count,
)


class AvcConformance:
    def __init__(self) -> None:
        self._sequence = SequenceRules()
        self._timing = TimingReader()

    def findings(self, parsed: ParsedPicture) -> Iterator[Finding]:
        assert isinstance(parsed, ParsedAvcPicture)
        coded = access_units_of(parsed.coded)
        for headers in coded:
            for rule in HEADER_RULES:
                yield from rule(headers)
        yield from self._sequence.findings(coded)
        for data_rule in SLICE_DATA_RULES:
            yield from data_rule(coded[0], parsed)

    def access_units(self, picture: CodedPicture) -> Iterator[AccessUnit]:
        assert isinstance(picture, CodedAvcPicture)
        return (access_unit(each, self._timing.read(each)) for each in access_units_of(picture))
