"""HEVC's rules. A rule is a function from a picture's `Headers` to findings."""

from collections.abc import Iterator

from codec.conformance.access_unit import AccessUnit
from codec.conformance.findings import Finding
from codec.hevc.conformance import levels, nal_order, profiles, ranges, slices
from codec.hevc.conformance.headers import HeaderReader
from codec.hevc.conformance.picture_order import PictureOrder
from codec.hevc.conformance.timing import TimingReader
from codec.hevc.picture import CodedHevcPicture, ParsedHevcPicture
from codec.picture import CodedPicture, ParsedPicture

PICTURE_RULES = (nal_order.unit_order, nal_order.temporal_ids, slices.agreement, ranges.of_units)
# The profile and level of other layers are those of the output layer sets that hold them.
BASE_LAYER_RULES = (ranges.of_active_sets, profiles.constraints, levels.limits)
SLICE_DATA_RULES = (slices.entry_points, slices.extents, slices.bin_count, profiles.ctu_bits)


class HevcConformance:
    def __init__(self) -> None:
        self._headers = HeaderReader()
        self._order = PictureOrder()
        self._timing = TimingReader()

    def findings(self, parsed: ParsedPicture) -> Iterator[Finding]:
        assert isinstance(parsed, ParsedHevcPicture)
        if not (headers := self._headers.read(parsed.coded)):
            return
        for rule in (*PICTURE_RULES, *(() if headers.layer else BASE_LAYER_RULES)):
            yield from rule(headers)
        yield from self._order.findings(headers)
        for data_rule in SLICE_DATA_RULES:
            yield from data_rule(headers, parsed)

    def access_units(self, picture: CodedPicture) -> Iterator[AccessUnit]:
        assert isinstance(picture, CodedHevcPicture)
        if headers := self._headers.read(picture):
            own = [info for info in headers.units if info.layer == headers.layer]
            yield AccessUnit(
                picture.number,
                headers.offset,
                bits=8 * sum(info.unit.span for info in own),
                vcl_bits=8 * sum(info.unit.size for info in own if nal_order.is_type_1(info)),
                nal_bytes=sum(info.unit.size for info in own),
                luma_samples=picture.sps.format.width * picture.sps.format.height,
                timing=None if headers.layer else self._timing.read(headers),
                limits=None if headers.layer else levels.rate_limits(headers),
            )
