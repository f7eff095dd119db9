"""The rules that hold from one picture to the next (clauses 7.4.1.2.1, 7.4.3 and E.2.1)."""

from collections import deque
from collections.abc import Iterator

from codec.avc.conformance.headers import Headers
from codec.conformance.findings import Finding

FRAMES_REMEMBERED = 64


class SequenceRules:
    def __init__(self) -> None:
        self._previous: Headers | None = None
        self._counts: deque[int] = deque(maxlen=FRAMES_REMEMBERED)  # since the count restarted

    def findings(self, frame: list[Headers]) -> Iterator[Finding]:
        headers, previous, self._previous = frame[0], self._previous, frame[-1]
        first, picture = headers.first, headers.picture
        if previous and not first.nal.is_idr and not first.sps.says_the_same_as(previous.first.sps):
            message = "the active SPS changes, but may do so only at an IDR picture"
            yield Finding("sps-change", message, headers.offset)
        follows_idr = previous and previous.first.nal.is_idr and first.nal.is_idr
        if previous and follows_idr and first.idr_pic_id == previous.first.idr_pic_id:
            message = f"idr_pic_id is {first.idr_pic_id}, but must differ from the picture before"
            yield Finding("slice-header", message, headers.offset, "idr_pic_id")
        if first.nal.is_idr or first.marking.resets:
            self._counts.clear()
        if first.marking.resets or picture.skipped:
            return
        if picture.poc in self._counts and not picture.is_lone_field:
            message = f"its POC is {picture.poc}, which an earlier frame of the sequence has too"
            yield Finding("poc", message, headers.offset)
        name = "max_num_reorder_frames"
        later = sum(poc > picture.poc for poc in self._counts)
        if name in headers.sps and later > headers.sps[name]:
            message = (
                f"{later} frames are decoded before it and shown after it, "
                f"but {name} is {headers.sps[name]}"
            )
            yield Finding("reordering", message, headers.offset, name)
        self._counts.append(picture.poc)
