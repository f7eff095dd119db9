"""From decoding order to output order."""

from collections.abc import Iterable, Iterator, Sequence

from analyzer.decoder import Decoded
from codec.picture import CodedPicture


def reordered(decoded: Iterable[Decoded], selection: Sequence[CodedPicture]) -> Iterator[Decoded]:
    """Those pictures of `selection` that are output, each held only until its turn."""
    order = iter(sorted(p.output_index for p in selection if p.output_index is not None))
    due = next(order, None)
    waiting: dict[int | None, Decoded] = {}
    for picture in decoded:
        if picture.parsed.coded.output_index is not None:
            waiting[picture.parsed.coded.output_index] = picture
        while due in waiting:
            yield waiting.pop(due)
            due = next(order, None)
