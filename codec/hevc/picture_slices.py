"""Tells which slice segments make up a picture, and which other pictures they need."""

from collections.abc import Mapping

from codec.errors import Problem, StreamError
from codec.hevc.headers.nal import NalHeader
from codec.hevc.headers.slice_header import SegmentHeader, SliceHeader
from codec.hevc.picture import CodedHevcPicture, Place
from codec.hevc.references import collocated_slot, reference_lists
from codec.hevc.tiles import tile_scan
from codec.picture import CodedPicture, Reference


def place_of(segment: SegmentHeader) -> Place:
    scan = tile_scan(segment.sps, segment.pps)
    return segment.slice.colour_plane_id, int(scan.scan_address[segment.slice_segment_address])


class PictureSlices:
    def __init__(
        self, picture: CodedHevcPicture, first: SegmentHeader, beside: Mapping[int, CodedPicture]
    ) -> None:
        """`beside` are the pictures of its access unit, by layer."""
        self._picture, self._first, self._beside = picture, first, beside
        self._places: dict[int, Place] = {}  # by offset
        self._furthest: dict[int, int] = {}  # the highest address in each colour plane

    def go_on_with(
        self, segment: SegmentHeader, nal: NalHeader, place: Place, units_wait: bool
    ) -> bool:
        """False if the segment starts another picture."""
        if (
            nal.type != self._picture.nal_unit_type
            or segment.slice.slice_pic_order_cnt_lsb != self._first.slice.slice_pic_order_cnt_lsb
        ):
            return False
        plane, address = place
        furthest = self._furthest.get(plane, -1)  # Each plane starts at 0.
        # IDR pictures all look alike, so one that lost its first slice shows only in the address.
        if address > furthest or not (segment.first_slice_segment_in_pic_flag or nal.is_idr):
            return True
        if units_wait or self._picture.units[-1].offset not in self._places:
            return False  # Other units lie between the two slices.
        if address == furthest:
            return not segment.first_slice_segment_in_pic_flag
        return place not in self._places.values()

    def add(self, segment: SegmentHeader, place: Place, offset: int) -> None:
        picture, first = self._picture, self._first
        if not _same_content(segment, first):
            raise StreamError("its parameter sets differ from those of the picture's first slice")
        reference_lists(segment.slice, picture.references)
        if segment is first or _uses_others(segment.slice, first.slice):
            self._note_dependencies(segment.slice)
        plane, address = self._places[offset] = place
        if address >= self._furthest.get(plane, 0):
            self._furthest[plane] = address
        elif not picture.disordered:
            picture.disordered = self._places
            message = "its slice segments are out of order; they are decoded by their addresses"
            picture.problems.append(Problem(message, offset, "slice_segment_address"))

    def _note_dependencies(self, header: SliceHeader) -> None:
        picture, lists = self._picture, header.lists

        def with_numbers(known: tuple[int, ...], references: list[Reference]) -> tuple[int, ...]:
            numbers = (r.picture for r in references if r.layer is None)
            return tuple(
                sorted({*known, *(n for n in numbers if n is not None)} - {picture.number})
            )

        listed = [picture.references[slot] for entries in lists for slot in entries]
        picture.needs_samples_of = with_numbers(picture.needs_samples_of, listed)
        if (slot := collocated_slot(header, lists)) is not None:
            collocated = [picture.references[slot]]
            picture.needs_motion_of = with_numbers(picture.needs_motion_of, collocated)
        for reference in listed if picture.layer else ():
            if reference.layer is not None and reference.picture is not None:
                lower = self._beside[reference.layer]
                if lower not in picture.needs_layers:
                    picture.needs_layers += (lower,)
                if slot is not None and reference is picture.references[slot]:
                    picture.collocated_layers = tuple({*picture.collocated_layers, lower.layer})


def _uses_others(header: SliceHeader, first: SliceHeader) -> bool:
    collocated = [collocated_slot(each, each.lists) for each in (header, first)]
    return header.lists != first.lists or collocated[0] != collocated[1]


def _same_content(segment: SegmentHeader, first: SegmentHeader) -> bool:
    """A parameter set may be repeated between the slices of a picture, but not changed."""
    if segment.pps is first.pps and segment.sps is first.sps:
        return True
    return vars(segment.pps) == vars(first.pps) and vars(segment.sps) == vars(first.sps)
