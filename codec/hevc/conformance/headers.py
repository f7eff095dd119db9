"""A picture's header trees, with those of the parameter sets that it activates."""

from dataclasses import dataclass
from functools import cached_property

from codec.conformance.elements import Elements
from codec.header_tree import HeaderTree, UnitInfo, UnitKind
from codec.hevc.headers.nal import NalHeader, NalType, read_nal_header
from codec.hevc.headers.slice_header import SliceHeader, read_slice_segment_header
from codec.hevc.parameter_sets import ID_ELEMENTS
from codec.hevc.picture import CodedHevcPicture
from codec.hevc.unit_trees import describe_units, header_tree
from codec.units import reader_of


@dataclass(frozen=True)
class Headers:
    picture: CodedHevcPicture
    units: list[UnitInfo]  # of the access unit, in stream order
    slice_units: list[UnitInfo]  # those of this picture that can be read; at least one
    new_sets: list[Elements]  # the parameter sets among `units` that are no repetition
    vps: Elements | None
    sps: Elements
    pps: Elements

    @property
    def layer(self) -> int:
        return self.picture.layer

    @property
    def offset(self) -> int:
        return self.slice_units[0].unit.offset

    @property
    def nal(self) -> NalHeader:
        return NalHeader(self.picture.nal_unit_type, self.layer, self.picture.temporal_id)

    @cached_property
    def slice_trees(self) -> list[HeaderTree]:
        return [header_tree(self.picture, info.unit) for info in self.slice_units]

    @cached_property
    def slices(self) -> list[Elements]:
        pairs = zip(self.slice_trees, self.slice_units, strict=True)
        return [Elements(tree.root, info.unit.offset) for tree, info in pairs]

    @cached_property
    def first_header(self) -> SliceHeader:
        r = reader_of(self.slice_units[0].unit)
        sets = self.picture.sps, self.picture.pps
        return read_slice_segment_header(r, read_nal_header(r), lambda _: sets, None).slice

    def elements_of(self, nal_unit_type: int) -> list[Elements]:
        return [
            Elements(header_tree(self.picture, info.unit).root, info.unit.offset)
            for info in self.units
            if info.type == nal_unit_type and info.layer == self.layer
        ]


class HeaderReader:
    """Keeps the parameter sets, by type and ID, from one picture to the next."""

    def __init__(self) -> None:
        self._sets: dict[tuple[int, int], Elements] = {}
        self._by_checksum: dict[int, Elements] = {}
        self._latest: Headers | None = None

    def read(self, picture: CodedHevcPicture) -> Headers | None:
        """None if its slices or its sets are too damaged to be found."""
        if self._latest and self._latest.picture is picture:
            return self._latest
        own, strays = set(map(id, picture.units)), set(map(id, picture.stray_units))
        listed = describe_units(picture)
        slices = [
            info
            for info in listed
            if info.kind == UnitKind.SLICE
            and id(info.unit) in own
            and not picture.notes[info.unit.offset].refused
        ]
        if not slices:
            return None
        new_sets: list[Elements] = []
        vps = sps = pps = None
        for info in listed:
            if info.type in ID_ELEMENTS and info.layer <= picture.layer:
                self._receive(picture, info, new_sets)
            elif info is slices[0]:
                pps = self._sets.get((NalType.PPS_NUT, picture.pps.pps_pic_parameter_set_id))
                sps = self._sets.get((NalType.SPS_NUT, picture.sps.sps_seq_parameter_set_id))
                vps = self._sets.get((NalType.VPS_NUT, picture.sps.sps_video_parameter_set_id))
        if not sps or not pps:
            return None
        units = [info for info in listed if id(info.unit) not in strays]
        self._latest = Headers(picture, units, slices, new_sets, vps, sps, pps)
        return self._latest

    def _receive(self, picture: CodedHevcPicture, info: UnitInfo, new_sets: list[Elements]) -> None:
        elements = self._by_checksum.get(info.unit.checksum)
        if not elements:
            tree = header_tree(picture, info.unit)
            elements = Elements(tree.root, info.unit.offset)
            is_refused = any(each.element != "rbsp_stop_one_bit" for each in tree.problems)
            if is_refused and (info.type, elements[ID_ELEMENTS[info.type]]) in self._sets:
                return  # The decoder keeps the earlier one too.
            new_sets.append(elements)
        key = info.type, elements[ID_ELEMENTS[info.type]]
        if self._sets.get(key) is not elements:
            self._sets[key] = self._by_checksum[info.unit.checksum] = elements
            held = set(map(id, self._sets.values()))
            self._by_checksum = {c: e for c, e in self._by_checksum.items() if id(e) in held}
