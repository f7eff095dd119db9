"""Which pictures are output, and in what order: the bumping process of clause C.5.2."""

from collections.abc import Iterable

from codec.hevc.headers.ordering import Ordering
from codec.picture import CodedPicture


class OutputOrder:
    """Gives pictures their `output_index`. It needs headers only, so it runs in the index."""

    def __init__(self) -> None:
        self._latency: dict[CodedPicture, int] = {}  # of the pictures needed for output
        self._output_count = 0

    @property
    def waiting(self) -> Iterable[CodedPicture]:
        return self._latency

    @property
    def is_unused(self) -> bool:
        return not (self._latency or self._output_count)

    def flush(self) -> None:
        while self._latency:
            self._bump()

    def discard(self) -> None:
        """For NoOutputOfPriorPicsFlag."""
        self._latency.clear()

    def make_room(self, ordering: Ordering, reference_numbers: set[int]) -> None:
        """Clause C.5.2.2, once the current picture's reference picture set is applied."""
        while self._latency and (
            self._overdue(ordering)
            or len(reference_numbers.union(picture.number for picture in self._latency))
            > ordering.max_dec_pic_buffering_minus1
        ):
            self._bump()

    def add(self, picture: CodedPicture, ordering: Ordering) -> None:
        """Clause C.5.2.3, for a picture with PicOutputFlag 1."""
        for waiting in self._latency:
            self._latency[waiting] += waiting.poc > picture.poc
        self._latency[picture] = 0
        while self._overdue(ordering):
            self._bump()

    def _overdue(self, ordering: Ordering) -> bool:
        if len(self._latency) > ordering.max_num_reorder_pics:
            return True
        limit = ordering.max_num_reorder_pics + ordering.max_latency_increase_plus1 - 1
        return bool(ordering.max_latency_increase_plus1) and any(
            latency >= limit for latency in self._latency.values()
        )

    def _bump(self) -> None:
        picture = min(self._latency, key=lambda waiting: waiting.poc)
        del self._latency[picture]
        picture.output_index = self._output_count
        self._output_count += 1
