"""Short-term (clause 7.3.7) and long-term reference picture sets, as signalled."""

from collections.abc import Sequence
from typing import NamedTuple

from codec.errors import require_range
from codec.hevc.headers.ordering import MAX_DPB_SIZE
from codec.syntax import SyntaxReader

MAX_REFERENCES = MAX_DPB_SIZE - 1
MAX_DELTA_MINUS1 = 2**15 - 1


class ShortTerm(NamedTuple):
    delta_poc: int
    used: int


class LongTerm(NamedTuple):
    poc_lsb: int
    used: int
    delta_poc_msb_cycle: int | None = None


# The pictures before the current one, nearest first, then those after it, nearest first.
ShortTermSet = tuple[ShortTerm, ...]


def read_st_ref_pic_set(
    r: SyntaxReader, earlier: Sequence[ShortTermSet], in_slice_header: bool
) -> ShortTermSet:
    with r.structure("st_ref_pic_set", (len(earlier),)):
        if r.flag("inter_ref_pic_set_prediction_flag", when=earlier):
            delta_idx_minus1 = r.ue("delta_idx_minus1", len(earlier) - 1, when=in_slice_header)
            entries = _read_predicted_set(r, earlier[-1 - delta_idx_minus1])
        else:
            entries = _read_explicit_set(r)
        if r.explains:
            r.derive("NumDeltaPocs", len(entries))
            for side, after in (("S0", False), ("S1", True)):
                for i, entry in enumerate(e for e in entries if (e.delta_poc > 0) == after):
                    use = "used by this picture" if entry.used else "kept for later pictures"
                    r.derive("DeltaPoc" + side, entry.delta_poc, use, (i,))
            r.summarise(describe_set(entries))
    return entries


def describe_set(entries: ShortTermSet) -> str:
    """The POC distances; in brackets, those that are only kept."""
    texts = (("{:+}" if entry.used else "({:+})").format(entry.delta_poc) for entry in entries)
    return " ".join(texts) or "empty"


def _read_explicit_set(r: SyntaxReader) -> ShortTermSet:
    num_negative_pics = r.ue("num_negative_pics", MAX_REFERENCES)
    num_positive_pics = r.ue("num_positive_pics", MAX_REFERENCES - num_negative_pics)
    entries = []
    for side, sign, count in (("s0", -1, num_negative_pics), ("s1", 1, num_positive_pics)):
        delta_poc = 0
        for i in range(count):
            delta_poc += sign * (r.ue(f"delta_poc_{side}_minus1", MAX_DELTA_MINUS1, at=(i,)) + 1)
            entries.append(ShortTerm(delta_poc, r.flag(f"used_by_curr_pic_{side}_flag", (i,))))
    return tuple(entries)


def _read_predicted_set(r: SyntaxReader, source: ShortTermSet) -> ShortTermSet:
    sign = 1 - 2 * r.flag("delta_rps_sign")
    delta_rps = sign * (r.ue("abs_delta_rps_minus1", MAX_DELTA_MINUS1) + 1)
    entries = []
    for j, delta_poc in enumerate([*(entry.delta_poc for entry in source), 0]):
        used = r.flag("used_by_curr_pic_flag", (j,))
        if r.flag("use_delta_flag", (j,), when=not used, otherwise=1) and delta_poc + delta_rps:
            entries.append(ShortTerm(delta_poc + delta_rps, used))
    require_range("NumDeltaPocs", len(entries), 0, MAX_REFERENCES)
    return tuple(sorted(entries, key=lambda entry: (entry.delta_poc > 0, abs(entry.delta_poc))))


def read_long_term_candidates(r: SyntaxReader, poc_lsb_bits: int) -> tuple[LongTerm, ...]:
    """The SPS's list, from which slice headers may pick."""
    return tuple(
        LongTerm(
            r.u(poc_lsb_bits, "lt_ref_pic_poc_lsb_sps", at=(i,)),
            r.flag("used_by_curr_pic_lt_sps_flag", (i,)),
        )
        for i in range(r.ue("num_long_term_ref_pics_sps", 32))
    )


def read_long_term_set(
    r: SyntaxReader, candidates: Sequence[LongTerm], poc_lsb_bits: int, room: int
) -> tuple[LongTerm, ...]:
    """A slice header's long-term pictures, of which there is `room` for so many."""
    num_long_term_sps = r.ue("num_long_term_sps", min(len(candidates), room), when=candidates)
    num_long_term_pics = r.ue("num_long_term_pics", room - num_long_term_sps)
    entries = []
    cycle = 0
    for i in range(num_long_term_sps + num_long_term_pics):
        if i < num_long_term_sps:
            entry = candidates[r.index("lt_idx_sps", len(candidates), (i,))]
        else:
            poc_lsb = r.u(poc_lsb_bits, "poc_lsb_lt", at=(i,))
            entry = LongTerm(poc_lsb, r.flag("used_by_curr_pic_lt_flag", (i,)))
        if i == num_long_term_sps:
            cycle = 0
        if r.flag("delta_poc_msb_present_flag", (i,)):
            cycle += r.ue("delta_poc_msb_cycle_lt", 2 ** (32 - poc_lsb_bits), at=(i,))
            entry = entry._replace(delta_poc_msb_cycle=cycle)
        entries.append(entry)
    return tuple(entries)
