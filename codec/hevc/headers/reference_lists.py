"""Reference picture lists (clauses 8.3.4 and F.8.3.4), as far as a slice header tells them."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from codec.errors import require_range
from codec.hevc.headers.ordering import MAX_DPB_SIZE
from codec.hevc.headers.reference_sets import LongTerm, ShortTermSet


class SliceReferences:
    """Each picture that a slice may use has a slot, its place in `CodedPicture.references`.

    The order is StCurrBefore, StCurrAfter, LtCurr, the two inter-layer sets, the picture itself.
    """

    short_term: ShortTermSet = ()
    long_term: tuple[LongTerm, ...] = ()
    inter_layer: tuple[tuple[int, ...], ...] = ((), ())  # the layers of each set
    refers_to_itself = False
    slots_by_set: tuple[list[int], ...]
    NumPicTotalCurr: int

    @property
    def current_slot(self) -> int | None:
        return self.NumPicTotalCurr - 1 if self.refers_to_itself else None

    def assign_slots(self) -> None:
        """Once the sets are read."""
        used = [delta_poc < 0 for delta_poc, is_used in self.short_term if is_used]
        before, long_term = sum(used), len([entry for entry in self.long_term if entry.used])
        layers_0, layers_1 = map(len, self.inter_layer)
        sizes = (before, len(used) - before, long_term, layers_0, layers_1, self.refers_to_itself)
        self.NumPicTotalCurr = require_range("NumPicTotalCurr", sum(sizes), 0, MAX_DPB_SIZE)
        self.slots_by_set = _slots(sizes)

    def construct_lists(
        self, sizes: Sequence[int], modifications: Sequence[Sequence[int] | None]
    ) -> list[list[int]]:
        before, after, long_term, layers_0, layers_1, itself = self.slots_by_set
        orders = (
            before + layers_0 + after + long_term + layers_1 + itself,
            after + layers_1 + before + long_term + layers_0 + itself,
        )
        total = len(orders[0])
        lists = [
            [orders[x][entry % total] for entry in modifications[x] or range(size)]
            for x, size in enumerate(sizes)
        ]
        if itself and not modifications[0] and total > sizes[0]:
            lists[0][-1] = itself[0]
        return lists


@lru_cache(maxsize=256)
def _slots(sizes: tuple[int, ...]) -> tuple[list[int], ...]:
    return tuple(list(range(start, end)) for start, end in pairwise(accumulate(sizes, initial=0)))
