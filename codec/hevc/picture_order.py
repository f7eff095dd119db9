"""Picture order counts (clauses 8.3.1 and F.8.3.1)."""

from codec.errors import require_range
from codec.hevc.headers.nal import NalHeader
from codec.hevc.headers.slice_header import SegmentHeader


def picture_order_count(lsb: int, lsb_bits: int, previous_poc: int) -> int:
    """Of all counts that end in `lsb`, the nearest to prevTid0Pic's."""
    period = 1 << lsb_bits
    step = (lsb - previous_poc) % period
    return previous_poc + (step if step <= period // 2 else step - period)


class PictureOrder:
    """The state of one layer."""

    def __init__(self) -> None:
        self.previous_poc: int | None = None
        self.period: int | None = None  # the latest poc_reset_period_id

    def count(self, segment: SegmentHeader, afresh: bool) -> tuple[int, int | None]:
        """The POC; and if the picture resets it, by how much those of earlier pictures fall."""
        extension, bits = segment.poc_extension, segment.sps.poc_lsb_bits
        lsb, idc = segment.slice.slice_pic_order_cnt_lsb, extension.poc_reset_idc

        def completed(low_bits: int) -> int:
            if extension.poc_msb_cycle_val is not None:
                return (extension.poc_msb_cycle_val << bits) + low_bits
            if afresh or self.previous_poc is None:
                return low_bits
            return picture_order_count(low_bits, bits, self.previous_poc)

        if not idc or (idc == 3 and extension.poc_reset_period_id == self.period):
            return require_range("PicOrderCntVal", completed(lsb), -(2**31), 2**31 - 1), None
        # With an idc of 3, it catches up with a reset at an earlier picture that its layer lacks.
        anchor = extension.poc_lsb_val if idc == 3 else lsb
        kept = 0 if idc == 2 or extension.full_poc_reset_flag else anchor
        fall = completed(anchor) - kept
        self.period = extension.poc_reset_period_id
        self.previous_poc = kept
        return picture_order_count(lsb, bits, kept) if idc == 3 else kept, fall

    def note(self, nal: NalHeader, segment: SegmentHeader, poc: int) -> bool:
        """Whether later pictures count on from this one."""
        anchors = nal.anchors_poc and not segment.slice.discardable_flag
        if anchors or self.previous_poc is None:
            self.previous_poc = poc
        return anchors
