"""Picture order counts, reference picture sets and reference picture lists (clause 8.3)."""

from dataclasses import dataclass

from codec.errors import StreamError, require_range
from codec.hevc.headers.slice_header import SliceHeader
from codec.picture import CodedPicture, PictureFormat, Reference


def picture_order_count(lsb: int, lsb_bits: int, previous_poc: int) -> int:
    """Clause 8.3.1: of all counts that end in `lsb`, the nearest to prevTid0Pic's."""
    period = 1 << lsb_bits
    step = (lsb - previous_poc) % period
    poc = previous_poc + (step if step <= period // 2 else step - period)
    return require_range("PicOrderCntVal", poc, -(2**31), 2**31 - 1)


@dataclass(slots=True)
class _Marked:
    picture: CodedPicture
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
        self._marked.append(_Marked(picture))

    def apply_set(
        self, header: SliceHeader, poc: int, lsb_bits: int, picture_format: PictureFormat
    ) -> tuple[Reference, ...]:
        """Clause 8.3.2. Gives StCurrBefore, StCurrAfter and LtCurr, one after the other."""
        # A picture of another size or depth cannot be predicted from, so it counts as missing.
        candidates = [e for e in self._marked if e.picture.sequence.format == picture_format]
        self._marked = []

        def keep(wanted: int, mask: int, long_term: bool) -> Reference:
            for entry in reversed(candidates):
                if not (entry.picture.poc ^ wanted) & mask and (long_term or not entry.long_term):
                    entry.long_term = long_term
                    self._marked.append(entry)
                    return Reference(entry.picture.poc, long_term, entry.picture.number)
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
    """Clause 8.3.4. Entries are places in `references`, as `apply_set` gave them."""
    before = sum(entry.used for entry in header.short_term if entry.delta_poc < 0)
    short_term = sum(entry.used for entry in header.short_term)
    if short_term + sum(entry.used for entry in header.long_term) != len(references):
        raise StreamError(
            "its reference picture set differs from that of the picture's first slice"
        )
    slots = list(range(len(references)))
    orders = (slots, slots[before:short_term] + slots[:before] + slots[short_term:])
    return [
        [orders[x][entry % len(slots)] for entry in header.list_entries[x] or range(size)]
        for x, size in enumerate(header.list_sizes)
    ]


def collocated_slot(header: SliceHeader, lists: list[list[int]]) -> int | None:
    if not (lists and header.slice_temporal_mvp_enabled_flag):
        return None
    return lists[1 - header.collocated_from_l0_flag][header.collocated_ref_idx]
