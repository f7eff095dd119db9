"""Chooses between the vector twins and the portable kernels."""

import os

from cython.cimports.codec.vector.switch import cpu_runs_twins

twins_on = False


def use_twins(wanted: bool) -> bool:
    """For the whole process. Gives whether they are now in use."""
    global twins_on
    twins_on = wanted and cpu_runs_twins() != 0
    return twins_on


use_twins(os.environ.get("BITLOUPE_PORTABLE", "0") in ("", "0"))
