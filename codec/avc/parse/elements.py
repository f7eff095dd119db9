"""The group of each slice data element."""

from codec.tally import ElementNames, Group

# In elements.pxd, the elements of a group follow each other.
FIRST_OF_GROUP = {
    "mb_type": Group.PARTITION,
    "mb_skip_run": Group.MODE,
    "prev_intra4x4_pred_mode_flag": Group.INTRA,
    "ref_idx_l0": Group.MOTION,
    "coded_block_pattern": Group.TRANSFORM,
    "mb_qp_delta": Group.QP,
    "significant_coeff_flag": Group.RESIDUAL,
    "end_of_slice_flag": Group.TERMINATION,
    "unparsed": Group.UNPARSED,
}


def _named() -> ElementNames:
    """`Element` is the Python face of the enum in elements.pxd."""
    group = Group.PARTITION
    names = [member.name for member in globals()["Element"]]
    return tuple([(name, group := FIRST_OF_GROUP.get(name, group)) for name in names])


ELEMENTS = _named()
