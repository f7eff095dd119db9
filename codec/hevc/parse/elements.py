"""The group of each slice data element."""

from typing import Any

from codec.tally import Group

# In elements.pxd, the elements of a group follow each other.
FIRST_OF_GROUP = {
    "sao_merge_left_flag": Group.SAO,
    "split_cu_flag": Group.PARTITION,
    "cu_transquant_bypass_flag": Group.MODE,
    "prev_intra_luma_pred_flag": Group.INTRA,
    "merge_flag": Group.MOTION,
    "rqt_root_cbf": Group.TRANSFORM,
    "cu_qp_delta_abs": Group.QP,
    "last_sig_coeff_x_prefix": Group.RESIDUAL,
    "end_of_slice_segment_flag": Group.TERMINATION,
    "alignment_bit_equal_to_one": Group.FRAMING,
    "unparsed": Group.UNPARSED,
}


def _with_groups(members: Any) -> tuple[tuple[str, Group], ...]:
    group = Group.SAO
    rows = []
    for member in members:
        group = FIRST_OF_GROUP.get(member.name, group)
        rows.append((member.name, group))
    return tuple(rows)


# Name and group, by element number. `Element` is the Python face of the enum in elements.pxd.
ELEMENTS = _with_groups(globals()["Element"])
