"""The histograms of `stats`: their titles, and their values in words."""

from collections.abc import Callable
from dataclasses import dataclass

from codec.picture import PRED_MODES, SAO_EDGE_ANGLES
from codec.standard import Standard

QUARTERS = ("0", ".25", ".5", ".75")
INTRA_KINDS = ("predicted", "PCM", "palette")
SAO_CLASSES = ("off", "band", *(f"edge {angle}" for angle in SAO_EDGE_ANGLES))


@dataclass(frozen=True, slots=True)
class Histogram:
    title: str
    label: Callable[[int, Standard], str] = lambda value, _: str(value)
    by_area: bool = False  # its shares are of area, not of blocks
    unused: int | None = None  # with this value alone, its tool is not in use or does not exist


def _index_or(*absent: str) -> Callable[[int, Standard], str]:
    """`absent` names -1, -2 and so on."""
    return lambda value, _: absent[~value] if value < 0 else str(value)


def _intra_mode(mode: int, standard: Standard) -> str:
    return f"{mode} {standard.intra_mode_name(mode)}"


def _length(value: int, _: Standard) -> str:
    return f"up to {1 << (value - 1)}" if value else "0"


def _fraction(value: int, _: Standard) -> str:
    return f"x {QUARTERS[value & 3]} y {QUARTERS[value >> 2]}"


# The names are those of `codec.census`.
HISTOGRAMS = {
    "pred_mode": Histogram("Prediction mode", lambda value, _: PRED_MODES[value], True),
    "part_mode": Histogram("Partition", lambda value, standard: standard.part_modes[value], True),
    "cu_size": Histogram("CU size", by_area=True),
    "tu_size": Histogram("TU size", by_area=True),
    "qp": Histogram("QP", by_area=True),
    "intra_kind": Histogram("Kind of intra CU", lambda value, _: INTRA_KINDS[value], True),
    "intra_mode": Histogram("Luma intra mode", _intra_mode),
    "chroma_mode": Histogram("Chroma intra mode", _intra_mode),
    "mpm_idx": Histogram("Most probable mode", _index_or("miss", "not predicted")),
    "merge_idx": Histogram("Merge index", _index_or("not merged"), unused=-1),
    "direction": Histogram("Reference lists", lambda value, _: ("L0", "L1", "both")[value]),
    "ref_idx_l0": Histogram("L0 reference index"),
    "ref_idx_l1": Histogram("L1 reference index"),
    "mv_length": Histogram("MV length", _length),
    "mv_fraction": Histogram("MV fraction", _fraction),
    "sao_luma": Histogram("Luma SAO", lambda value, _: SAO_CLASSES[value], unused=0),
    "sao_chroma": Histogram("Chroma SAO", lambda value, _: SAO_CLASSES[value], unused=0),
}
