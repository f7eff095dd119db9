"""Picture order counts (clause 8.2.1), and the order of output that follows from them."""

from codec.avc.headers.slice_header import BOTTOM, SliceHeader
from codec.avc.headers.sps import MAX_REFERENCE_FRAMES, Sps
from codec.picture import CodedPicture


class OrderCounter:
    def __init__(self) -> None:
        self._reference_count = 0  # prevPicOrderCntMsb + prevPicOrderCntLsb
        self._reference_lsb = 0
        self._frame_count = 0  # prevFrameNumOffset + prevFrameNum

    def restart(self, top_count: int = 0) -> None:
        """At an IDR picture, and after memory_management_control_operation 5."""
        self._reference_count = self._reference_lsb = top_count
        self._frame_count = 0

    def counts(self, header: SliceHeader) -> tuple[int, int]:
        """TopFieldOrderCnt and BottomFieldOrderCnt; of a field, only its own has a meaning."""
        sps, (first_delta, second_delta) = header.sps, header.order_deltas
        if sps.pic_order_cnt_type == 0:
            top = self._from_lsb(header)
            return top, top + second_delta
        top = self.from_frame_num(sps, header.frame_num, header.nal.ref_idc > 0) + first_delta
        return top, top + sps.offset_for_top_to_bottom_field + second_delta

    def from_frame_num(self, sps: Sps, frame_num: int, is_reference: bool) -> int:
        """Clauses 8.2.1.2 and 8.2.1.3."""
        self._frame_count += (frame_num - self._frame_count) % (1 << sps.frame_num_bits)
        if sps.pic_order_cnt_type != 1:
            return 2 * self._frame_count - (not is_reference)
        offsets = sps.offset_for_ref_frame
        expected = 0 if is_reference else sps.offset_for_non_ref_pic
        if offsets:
            cycles, rest = divmod(max(self._frame_count - (not is_reference), 0), len(offsets))
            expected += cycles * sum(offsets) + sum(offsets[:rest])
        return expected

    def _from_lsb(self, header: SliceHeader) -> int:
        """Clause 8.2.1.1."""
        span = 1 << header.sps.poc_lsb_bits
        step = header.pic_order_cnt_lsb - self._reference_lsb
        if step > span // 2:
            step -= span
        elif step <= -span // 2:
            step += span
        count = self._reference_count + step
        if header.nal.ref_idc:
            self._reference_count, self._reference_lsb = count, header.pic_order_cnt_lsb
        return count


def own_count(parity: int, counts: tuple[int, int]) -> int:
    """PicOrderCnt of a frame or a field."""
    return counts[parity == BOTTOM] if parity else min(counts)


class OutputOrder:
    """Frames leave by POC, from a buffer as large as any level's; none is left out."""

    def __init__(self) -> None:
        self.waiting: dict[CodedPicture, int] = {}  # with their POC after any reset
        self._output_count = 0

    def add(self, picture: CodedPicture, poc: int) -> None:
        if poc in self.waiting.values():  # The picture that restarted the count is lost.
            self.flush()
        self.waiting[picture] = poc
        self.flush(MAX_REFERENCE_FRAMES)

    def flush(self, kept: int = 0) -> None:
        while len(self.waiting) > kept:
            picture = min(self.waiting, key=self.waiting.__getitem__)
            del self.waiting[picture]
            picture.output_index = self._output_count
            self._output_count += 1
