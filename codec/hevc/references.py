"""Reference picture sets and the marking of pictures (clause 8.3.2)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from codec.errors import StreamError
from codec.hevc.headers.slice_header import SliceHeader
from codec.picture import BufferedPicture, CodedPicture, PictureFormat, Reference

_buffered = lru_cache(maxsize=256)(BufferedPicture)  # Pictures in a row share most entries.


@dataclass(slots=True)
class _Marked:
    picture: CodedPicture
    poc: int  # lowered by each POC reset since
    long_term: bool = False


class ReferencePictures:
    """The pictures that are marked as used for reference."""

    def __init__(self) -> None:
        self._marked: list[_Marked] = []

    @property
    def numbers(self) -> set[int]:
        return {entry.picture.number for entry in self._marked}

    def clear(self) -> None:
        self._marked = []

    def add(self, picture: CodedPicture) -> None:
        self._marked.append(_Marked(picture, picture.poc))

    def lower_pocs(self, fall: int) -> None:
        for entry in self._marked:
            entry.poc -= fall

    def buffer(self, waiting: Iterable[CodedPicture]) -> tuple[BufferedPicture, ...]:
        """The whole DPB, given the pictures that wait for output."""
        unshown = {picture.number: (picture.poc, "") for picture in waiting}
        held = unshown | {
            entry.picture.number: (entry.poc, "long-term" if entry.long_term else "short-term")
            for entry in self._marked
        }
        return tuple(_buffered(n, *held[n], n in unshown) for n in sorted(held))

    def apply_set(
        self, header: SliceHeader, poc: int, lsb_bits: int, picture_format: PictureFormat
    ) -> tuple[Reference, ...]:
        """Clause 8.3.2. Gives StCurrBefore, StCurrAfter and LtCurr, one after the other."""
        # A picture of another size or depth cannot be predicted from, so it counts as missing.
        candidates = [
            entry
            for entry in self._marked
            if (other := entry.picture.sequence.format) is picture_format or other == picture_format
        ]
        self._marked = []

        def keep(wanted: int, mask: int, long_term: bool) -> Reference:
            for entry in reversed(candidates):
                if not (entry.poc ^ wanted) & mask and (long_term or not entry.long_term):
                    entry.long_term = long_term
                    self._marked.append(entry)
                    return Reference(entry.poc, long_term, entry.picture.number)
            return Reference(wanted, long_term, None)

        lsb_mask = (1 << lsb_bits) - 1
        long_terms = []
        for poc_lsb, used, cycle in header.long_term:
            if cycle is None:
                reference = keep(poc_lsb, lsb_mask, True)
            else:
                reference = keep((poc & ~lsb_mask) - (cycle << lsb_bits) + poc_lsb, -1, True)
            long_terms.append((reference, used))
        short_terms = [(keep(poc + delta, -1, False), used) for delta, used in header.short_term]
        return tuple(reference for reference, used in short_terms + long_terms if used)


def reference_lists(header: SliceHeader, references: tuple[Reference, ...]) -> list[list[int]]:
    """Entries are places in `references`, which the picture's first slice gave."""
    if header.NumPicTotalCurr != len(references):
        raise StreamError(
            "its reference picture set differs from that of the picture's first slice"
        )
    return header.lists


def collocated_slot(header: SliceHeader, lists: list[list[int]]) -> int | None:
    if not (lists and header.slice_temporal_mvp_enabled_flag):
        return None
    slot = lists[1 - header.collocated_from_l0_flag][header.collocated_ref_idx]
    return None if slot == header.current_slot else slot
