"""Follows the coded pictures: pairs fields, counts order, and keeps the references current."""

from functools import lru_cache

from codec.avc.headers.nal import TYPE_NAMES
from codec.avc.headers.slice_header import BOTTOM, LIST_COUNTS, SLICE_TYPE_NAMES, B, SliceHeader
from codec.avc.headers.sps import Sps
from codec.avc.marking import LONG_TERM, Frame, ReferenceFrames
from codec.avc.picture import CodedAvcPicture
from codec.avc.picture_order import OrderCounter, OutputOrder, own_count
from codec.avc.reference_lists import SliceLists, build_lists, shared_reference
from codec.errors import Problem
from codec.late_start import NO_RANDOM_ACCESS, output_all_the_same
from codec.picture import BufferedPicture

_buffered_picture = lru_cache(64)(BufferedPicture)  # as with references


class DecodingOrder:
    """`begin` is called for each coded picture, and `lists_of` is asked for each slice."""

    def __init__(self) -> None:
        self.picture: CodedAvcPicture | None = None
        self._references = ReferenceFrames()
        self._counter = OrderCounter()
        self._output = OutputOrder()
        self._frame = Frame(0, None, 0)
        self._header: SliceHeader | None = None  # the first of the latest coded picture
        self._offset = 0
        self._counts = (0, 0)
        self._lists: dict[tuple[object, ...], SliceLists] = {}
        self._reference_num = 0  # PrevRefFrameNum
        self._awaits_access_point = True
        self._unstarted: list[CodedAvcPicture] = []  # those that came while it did
        self._entry_poc: int | None = None  # of the recovery point at which decoding began

    def is_second_field(self, header: SliceHeader) -> bool:
        first = self._header
        return bool(
            first
            and self.picture
            and self.picture.parities == (3 - header.parity,)
            and header.sps is first.sps
            and header.frame_num == self._frame.frame_num  # which operation 5 has made 0
            and (first.nal.ref_idc or not header.nal.ref_idc)
            and not (header.nal.is_idr or header.marking.resets)
        )

    def begin(self, header: SliceHeader, offset: int, is_recovery_point: bool) -> CodedAvcPicture:
        self._end_coded_picture()
        if self.picture and self.is_second_field(header):
            self._counts = self._counter.counts(header)
            self.picture.parities += (header.parity,)
            self.picture.poc = min(self.picture.poc, own_count(header.parity, self._counts))
        else:
            self._end_frame()
            self.picture = self._begin_frame(header, offset, is_recovery_point)
        self._header, self._offset, self._lists = header, offset, {}
        return self.picture

    def lists_of(self, header: SliceHeader) -> SliceLists:
        key = header.type == B, header.num_ref_idx_active, header.modifications
        if key not in self._lists:
            self._lists[key] = build_lists(header, self._references, self._counts)
            self._note_dependencies(self._lists[key], header)
        return self._lists[key]

    def end(self) -> None:
        self._end_coded_picture()
        self._end_frame()
        self._output.flush()
        if self._awaits_access_point:
            output_all_the_same(self._unstarted)

    def _begin_frame(
        self, header: SliceHeader, offset: int, is_recovery_point: bool
    ) -> CodedAvcPicture:
        nal, sps, previous = header.nal, header.sps, self.picture
        is_access_point = nal.is_idr or is_recovery_point
        # Samples and motion of another size or format must never be predicted from.
        restarts = nal.is_idr or not previous or _layout(previous.sps) != _layout(sps)
        enters = self._awaits_access_point and (is_access_point or not LIST_COUNTS[header.type])
        problems = []
        if restarts:
            self._references.frames = []
            self._counter.restart()
            self._output.flush()
        elif lost := self._fill_gap(header):
            problems.append(Problem(lost, offset, "frame_num"))
        self._counts = self._counter.counts(header)
        poc = own_count(header.parity, self._counts)
        if restarts and not nal.is_idr:
            self._assume_earlier_frames(header, poc)
        if enters or nal.is_idr:
            self._awaits_access_point, self._entry_poc = False, None if nal.is_idr else poc
        picture = CodedAvcPicture(
            number=previous.number + 1 if previous else 0,
            poc=poc,
            nal_unit_type=nal.type,
            nal_unit_name=TYPE_NAMES[nal.type],
            temporal_id=0,
            slice_type=SLICE_TYPE_NAMES[header.type],
            sequence=sps.sequence,
            random_access=is_access_point,
            problems=problems,
            qp=header.SliceQPY,
            references=tuple(
                shared_reference(frame.poc or 0, LONG_TERM in frame.marks, frame.picture, 0)
                for frame in self._references.frames
                if frame.picture is not None
            ),
            dpb=self._buffered(poc),
            sps=sps,
            parities=(header.parity,),
            recovering=self._entry_poc is not None,
        )
        if self._awaits_access_point:
            picture.skipped = NO_RANDOM_ACCESS
            self._unstarted.append(picture)
            problems.append(Problem(picture.skipped, offset))
        elif header.type == B and self._entry_poc is not None and poc < self._entry_poc:
            picture.skipped = "it leads the recovery point at which decoding starts"
        self._frame = self._references.new_frame(picture.number, header.frame_num)
        self._frame.coded_as_fields = header.parity != 0
        return picture

    def _fill_gap(self, header: SliceHeader) -> str:
        """Clause 8.2.5.2. Says what is lost, if the stream may have no gaps."""
        sps, last = header.sps, self._reference_num
        span = 1 << sps.frame_num_bits
        count = (header.frame_num - last - 1) % span
        if header.frame_num == last or not count:
            return ""
        allowed = sps.gaps_in_frame_num_value_allowed_flag
        latest = max((frame.poc or 0 for frame in self._references.frames), default=0)
        for step in range(max(count - sps.max_num_ref_frames, 0), count):
            frame_num = (last + 1 + step) % span
            poc: int | None = self._counter.from_frame_num(sps, frame_num, True)
            if sps.pic_order_cnt_type == 0:  # It is not known, and for a lost frame guessed.
                poc = None if allowed else latest + 2 * (step + 1)
            self._references.fill_gap(header, frame_num, poc)
        self._reference_num = (header.frame_num - 1) % span
        if allowed:
            return ""
        frames = "a reference frame is" if count == 1 else f"{count} reference frames are"
        return f"{frames} missing: frame_num goes from {last} to {header.frame_num}"

    def _assume_earlier_frames(self, header: SliceHeader, poc: int) -> None:
        """Where decoding starts without an IDR picture, the lists and commands count on them."""
        span = 1 << header.sps.frame_num_bits
        for age in range(min(header.sps.max_num_ref_frames, span - 1), 0, -1):
            self._references.fill_gap(header, (header.frame_num - age) % span, poc - 32 - 2 * age)
        self._reference_num = (header.frame_num - 1) % span

    def _buffered(self, poc: int) -> tuple[BufferedPicture, ...]:
        """The references, and the frames that must wait as they are shown after this one."""
        waiting = {each.number: n for each, n in self._output.waiting.items() if n > poc}
        held = {number: _buffered_picture(number, n, "", True) for number, n in waiting.items()}
        for frame in self._references.frames:
            if (number := frame.picture) is not None:
                marking = "long-term" if LONG_TERM in frame.marks else "short-term"
                held[number] = _buffered_picture(number, frame.poc or 0, marking, number in waiting)
        return tuple(held[number] for number in sorted(held))

    def _note_dependencies(self, lists: SliceLists, header: SliceHeader) -> None:
        picture = self.picture
        assert picture
        own = lists.by_parity[header.parity][1]
        if len(self._lists) == 1 and len(picture.parities) == 1:
            picture.reference_lists = lists.references(header.parity)
        picture.stores.update((entry.store, entry.picture) for each in own for entry in each)

        def others(*numbers: int | None) -> tuple[int, ...]:
            return tuple(sorted({n for n in numbers if n is not None} - {picture.number}))

        picture.needs_samples_of = others(*picture.stores.values())
        if header.type == B:
            picture.needs_motion_of = others(*picture.needs_motion_of, own[1][0].picture)

    def _end_coded_picture(self) -> None:
        header, frame = self._header, self._frame
        if not header or not self.picture:
            return
        counts = self._counts
        if header.nal.ref_idc:
            if not self._references.mark(header, frame):
                message = "its marking leaves more reference frames than max_num_ref_frames"
                self.picture.problems.append(Problem(message, self._offset, "max_num_ref_frames"))
            if header.marking.resets:
                own = own_count(header.parity, counts)
                counts, frame.frame_num = (counts[0] - own, counts[1] - own), 0
                self._counter.restart(0 if header.parity == BOTTOM else counts[0])
                self._output.flush()
                self._entry_poc = None
            self._reference_num = frame.frame_num
        frame.set_counts(counts, header.parity)

    def _end_frame(self) -> None:
        if self.picture and not self.picture.skipped:
            self._output.add(self.picture, self._frame.poc or 0)


def _layout(sps: Sps) -> tuple[object, ...]:
    picture = sps.sequence.format
    planes = picture.chroma_format_idc, sps.separate_colour_plane_flag, picture.bit_depths
    return picture.width, picture.height, *planes, sps.frame_mbs_only_flag
