"""A slice's reference picture lists (clause 8.2.4)."""

from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from codec.avc.headers.reference_commands import Modifications
from codec.avc.headers.slice_header import BOTTOM, FRAME, TOP, B, SliceHeader
from codec.avc.marking import LONG_TERM, MISSING_STORE, SHORT_TERM, Frame, ReferenceFrames
from codec.avc.picture_order import own_count
from codec.picture import Reference

Place = tuple[Frame, int]  # and a parity


class ListEntry(NamedTuple):
    poc: int
    long_term: bool
    picture: int | None
    parity: int
    store: int


Lists = tuple[tuple[ListEntry, ...], ...]
# Picture after picture lists the same frames, and the index keeps them all: they share the objects.
shared_reference = lru_cache(256)(Reference)
_shared_entry = lru_cache(256)(ListEntry)


class SliceLists(NamedTuple):
    # For frame and for top and bottom field macroblocks, as far as the slice can have them: their
    # POC, their lists, and which of a collocated pair of field macroblocks they look at.
    by_parity: dict[int, tuple[int, Lists, int]]

    def references(self, parity: int) -> tuple[tuple[Reference, ...], ...]:
        return _as_references(self.by_parity[parity][1])


@lru_cache(64)
def _as_references(lists: Lists) -> tuple[tuple[Reference, ...], ...]:
    return tuple(tuple([shared_reference(*entry[:4]) for entry in entries]) for entries in lists)


def build_lists(
    header: SliceHeader, references: ReferenceFrames, counts: tuple[int, int]
) -> SliceLists:
    """A list ends with its last picture, even if the header allows for more; none is empty."""
    poc = own_count(header.parity, counts)
    missing = Frame(MISSING_STORE, None, 0, [poc, poc], poc), header.parity
    initial = _initial_lists(header, references.frames, poc) if header.modifications else []
    lists = [
        _modified(places[:size], steps, header, references, missing)[:size] or [missing]
        for places, size, steps in zip(
            initial, header.num_ref_idx_active, header.modifications, strict=False
        )
    ]
    own = tuple([tuple([_entry(*place) for place in places]) for places in lists])
    by_parity = {header.parity: (poc, own, _collocated_row(header, lists, poc))}
    for parity in (TOP, BOTTOM) if header.MbaffFrameFlag else ():
        fields = tuple(
            tuple(_entry(frame, each) for frame, _ in places for each in (parity, 3 - parity))
            for places in lists
        )
        by_parity[parity] = counts[parity - 1], fields, parity - 1
    return SliceLists(by_parity)


def _entry(frame: Frame, parity: int) -> ListEntry:
    poc = frame.counts[parity - 1] if parity else frame.poc
    return _shared_entry(
        poc or 0, frame.is_marked(LONG_TERM, parity), frame.picture, parity, frame.store
    )


def _collocated_row(header: SliceHeader, lists: list[list[Place]], poc: int) -> int:
    """Tables 8-6 and 8-8."""
    if header.type != B:
        return 0
    frame, parity = lists[1][0]
    if header.parity:
        return (parity if frame.coded_as_fields else header.parity) - 1
    top, bottom = (abs((count or 0) - poc) for count in frame.counts)
    return int(top >= bottom)


def _initial_lists(header: SliceHeader, frames: list[Frame], poc: int) -> list[list[Place]]:
    """Clause 8.2.4.2."""
    short = [frame for frame in frames if SHORT_TERM in frame.marks]
    long = [frame for frame in frames if LONG_TERM in frame.marks]
    long.sort(key=lambda frame: frame.long_term_frame_idx)
    if header.type == B:
        dated = sorted((frame.poc, frame.store, frame) for frame in short if frame.poc is not None)
        before = [frame for count, _, frame in reversed(dated) if count <= poc]
        after = [frame for count, _, frame in dated if count > poc]
        orders = [before + after, after + before]
    else:
        bits = header.sps.frame_num_bits
        orders = [sorted(short, key=lambda frame: -frame.wrapped_num(header.frame_num, bits))]
    long_places = _places(long, LONG_TERM, header.parity)
    lists = [_places(order, SHORT_TERM, header.parity) + long_places for order in orders]
    if len(lists) == 2 and lists[0] == lists[1]:
        lists[1][:2] = reversed(lists[1][:2])
    return lists


def _places(frames: list[Frame], mark: int, parity: int) -> list[Place]:
    """Fields alternate in parity, starting with the current one's (clause 8.2.4.2.5)."""
    if not parity:
        return [(frame, FRAME) for frame in frames if frame.marks[0] == mark == frame.marks[1]]
    sides = (
        [(frame, each) for frame in frames if frame.is_marked(mark, each)]
        for each in (parity, 3 - parity)
    )
    return [place for places in zip_longest(*sides) for place in places if place]


def _modified(
    places: list[Place],
    steps: Modifications,
    header: SliceHeader,
    references: ReferenceFrames,
    missing: Place,
) -> list[Place]:
    """Clause 8.2.4.3."""
    current = predicted = 2 * header.frame_num + 1 if header.parity else header.frame_num
    span = 1 << (header.sps.frame_num_bits + bool(header.parity))
    for index, (idc, value) in enumerate(steps):
        if idc == 2:
            place = references.find(header, LONG_TERM, value)
        else:
            predicted = (predicted + (value if idc else -value)) % span
            place = references.find(header, SHORT_TERM, predicted - span * (predicted > current))
        places[index:] = [place or missing, *(other for other in places[index:] if other != place)]
    return places
