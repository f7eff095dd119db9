"""The reference frames, and how each picture changes their marking (clause 8.2.5)."""

from dataclasses import dataclass, field

from codec.avc.headers.reference_commands import Operation
from codec.avc.headers.slice_header import SliceHeader

UNUSED, SHORT_TERM, LONG_TERM = range(3)
MISSING_STORE = 31
FIELDS_OF = ((0, 1), (0,), (1,))  # by parity


@dataclass(eq=False, slots=True)
class Frame:
    store: int  # no two frames that are held at once have the same
    picture: int | None  # None for one that fills a gap in frame_num
    frame_num: int
    counts: list[int | None] = field(default_factory=lambda: [None, None])  # by field
    poc: int | None = None
    marks: list[int] = field(default_factory=lambda: [UNUSED, UNUSED])
    long_term_frame_idx: int = 0
    coded_as_fields: bool = False

    def set_counts(self, counts: tuple[int, int], parity: int) -> None:
        for index in FIELDS_OF[parity]:
            self.counts[index] = counts[index]
        self.poc = min(count for count in self.counts if count is not None)

    def is_marked(self, mark: int, parity: int) -> bool:
        return self.marks[parity - 1] == mark if parity else self.marks == [mark, mark]

    def change(self, old: int, new: int, parity: int = 0) -> None:
        for index in FIELDS_OF[parity]:
            if self.marks[index] == old:
                self.marks[index] = new

    def wrapped_num(self, frame_num: int, bits: int) -> int:
        """FrameNumWrap."""
        return self.frame_num - (1 << bits) if self.frame_num > frame_num else self.frame_num


class ReferenceFrames:
    def __init__(self) -> None:
        self.frames: list[Frame] = []

    def new_frame(self, picture: int | None, frame_num: int) -> Frame:
        taken = {frame.store for frame in self.frames}
        return Frame(next(n for n in range(MISSING_STORE) if n not in taken), picture, frame_num)

    def find(self, header: SliceHeader, mark: int, number: int) -> tuple[Frame, int] | None:
        """The frame and parity with a PicNum or a LongTermPicNum (clause 8.2.4.1)."""
        parity = header.parity
        if parity:
            parity, number = parity if number & 1 else 3 - parity, number >> 1
        for frame in self.frames:
            own = frame.long_term_frame_idx
            if mark == SHORT_TERM:
                own = frame.wrapped_num(header.frame_num, header.sps.frame_num_bits)
            if own == number and frame.is_marked(mark, parity):
                return frame, parity
        return None

    def fill_gap(self, header: SliceHeader, frame_num: int, poc: int | None) -> None:
        """Clause 8.2.5.2."""
        self._make_room(header, frame_num, None)
        frame = self.new_frame(None, frame_num)
        frame.counts, frame.poc, frame.marks = [poc, poc], poc, [SHORT_TERM, SHORT_TERM]
        self.frames.append(frame)

    def mark(self, header: SliceHeader, current: Frame) -> bool:
        """After a reference picture. False if the stream's commands left too many frames."""
        marking = header.marking
        if marking.long_term_reference_flag:
            current.change(UNUSED, LONG_TERM, header.parity)
        for operation in marking.operations or ():
            self._operate(operation, header, current)
        current.change(UNUSED, SHORT_TERM, header.parity)
        self.frames = [frame for frame in self.frames if any(frame.marks)]
        made_room = self._make_room(header, header.frame_num, current)
        if current not in self.frames:
            self.frames.append(current)
        return not (made_room and marking.operations is not None)

    def _make_room(self, header: SliceHeader, frame_num: int, current: Frame | None) -> bool:
        """The sliding window of clause 8.2.5.3. For want of a short-term frame, any other goes.

        True if a picture of the stream went; a frame that was only assumed may never have been.
        """
        others = [frame for frame in self.frames if frame is not current]
        excess = len(others) + 1 - max(header.sps.max_num_ref_frames, 1)
        if excess <= 0:
            return False
        bits = header.sps.frame_num_bits
        others.sort(key=lambda f: (SHORT_TERM not in f.marks, f.wrapped_num(frame_num, bits)))
        self.frames = [frame for frame in self.frames if frame not in others[:excess]]
        return any(frame.picture is not None for frame in others[:excess])

    def _operate(self, operation: Operation, header: SliceHeader, current: Frame) -> None:
        """Clause 8.2.5.4. A picture that is not there is passed over."""
        code, picture, index = operation
        if code in (1, 3):
            own = 2 * header.frame_num + 1 if header.parity else header.frame_num
            if found := self.find(header, SHORT_TERM, own - picture):
                if code == 3:
                    self._assign(found[0], index)
                found[0].change(SHORT_TERM, LONG_TERM if code == 3 else UNUSED, found[1])
        elif code == 2:
            if found := self.find(header, LONG_TERM, picture):
                found[0].change(LONG_TERM, UNUSED, found[1])
        elif code == 6:
            self._assign(current, index)
            current.change(UNUSED, LONG_TERM, header.parity)
        else:
            for frame in self.frames:
                if code == 5:
                    frame.marks = [UNUSED, UNUSED]
                elif frame.long_term_frame_idx >= index:
                    frame.change(LONG_TERM, UNUSED)

    def _assign(self, target: Frame, index: int) -> None:
        for frame in self.frames:
            if frame is not target and frame.long_term_frame_idx == index:
                frame.change(LONG_TERM, UNUSED)
        target.long_term_frame_idx = index
