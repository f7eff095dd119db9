"""The derivation of luma (clause 8.4.2) and chroma (8.4.3) modes, and what each mode would cost."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.explanations import Candidate, Derivation, Facts, bin_bits, position_of
from codec.hevc.explain.reading import mode_text, reason_of, source_of, where
from codec.hevc.parse.notes import STEP, VERDICT
from codec.picture import CU_GRID, BlockTables, Rows

MODE_COUNT = 35
MPM_IDX_BINS = np.array([1, 2, 2])
REMAINDER_BINS = 5
RULES = {
    VERDICT.MODES_DIFFER: (
        "Left and above differ, so both are listed, and then the first of planar, DC and vertical "
        "that is neither.",
        ("as left", "as above", "default"),
    ),
    VERDICT.BOTH_FLAT: (
        "Left and above are the same and have no direction, so the list is planar, DC, vertical.",
        ("default", "default", "default"),
    ),
    VERDICT.SAME_ANGLE: (
        "Left and above have the same direction, so the list is that and the two next to it.",
        ("as both", "beside", "beside"),
    ),
}


def mode_bits(notes: Rows) -> NDArray[np.float64]:
    """By block and mode. The flag has a context; the index or remainder after it is bypass bins."""
    states = where(notes, step=STEP.CONTEXT_STATE)["values"][:, :1]
    probable = where(notes, step=STEP.PROBABLE_MODES)["values"][:, :3]
    bits = np.repeat(bin_bits(states, 0) + REMAINDER_BINS, MODE_COUNT, axis=1)
    np.put_along_axis(bits, probable, bin_bits(states, 1) + MPM_IDX_BINS, axis=1)
    return bits


def luma_derivation(notes: Rows, block: Any, tables: BlockTables) -> tuple[Derivation, Facts]:
    (listed,) = where(notes, step=STEP.PROBABLE_MODES)
    modes, mpm_idx = listed["values"][:3].tolist(), int(block["mpm_idx"])
    rule, origins = RULES[int(listed["verdict"])]
    candidates = [_neighbour(note, tables) for note in where(notes, step=STEP.NEIGHBOUR)]
    candidates += [
        Candidate(origin, mode_text(mode), index=index, facts={"mode": mode})
        for index, (origin, mode) in enumerate(zip(origins, modes, strict=True))
    ]
    luma_mode, remainder = int(block["luma_mode"]), None
    if mpm_idx >= 0:
        steps = [f"mpm_idx {mpm_idx} picks {mode_text(luma_mode)}."]
    else:
        values = where(notes, step=STEP.REMAINDER)["values"][0, :4].tolist()
        remainder, steps = values[0], _remainder_steps(values, sorted(modes))
    facts = {
        "luma_mode": luma_mode,
        "mpm": modes,
        "mpm_idx": mpm_idx,
        "rem_intra_luma_pred_mode": remainder,
    }
    chosen = mpm_idx if mpm_idx >= 0 else None
    return Derivation("Most probable modes", tuple(candidates), (rule, *steps), chosen), facts


def _neighbour(note: Any, tables: BlockTables) -> Candidate:
    mode = int(note["values"][0])
    reason = "above the CTU" if note["verdict"] == VERDICT.OTHER_CTU else reason_of(note)
    if note["verdict"] == VERDICT.IS_PCM:
        cu = tables.cus[tables.cu_at[note["y"] // CU_GRID, note["x"] // CU_GRID]]
        reason = "coded with a palette" if cu["palette"] else reason
    return Candidate(
        source_of(note),
        mode_text(mode),
        reason and f"DC stands in: {reason}",
        position=position_of(note),
        facts={"mode": mode},
    )


def _remainder_steps(values: list[int], ascending: list[int]) -> list[str]:
    comparisons = [
        f"{before} ≥ {mode} gives {after}" if after > before else f"{before} < {mode} stays"
        for before, after, mode in zip(values, values[1:], ascending, strict=False)
    ]
    return [
        f"The mode is none of them. rem_intra_luma_pred_mode {values[0]} counts the other 32, so "
        f"it steps over the listed modes in rising order: {'; '.join(comparisons)}.",
        f"That is {mode_text(values[-1])}.",
    ]


def chroma_derivation(notes: Rows, block: Any, is_shared: bool) -> tuple[Derivation, Facts]:
    """`is_shared`: the mode is sent once for the four luma blocks of a CU."""
    candidates = []
    for index, (listed, mode, mapped) in enumerate(notes["values"][:, :3].tolist()):
        changes = [f"34 replaces {mode_text(listed)}, which is the luma mode"] * (mode != listed)
        changes += [f"4:2:2 maps {mode} to {mapped}"] * (mapped != mode)
        source = "luma" if index == 4 else "fixed"
        candidates.append(
            Candidate(source, mode_text(mapped), "; ".join(changes), index, facts={"mode": mapped})
        )
    index, mode = int(block["intra_chroma_pred_mode"]), int(block["chroma_mode"])
    steps = ["The CU has one chroma mode, which goes by its first luma block."] * is_shared
    steps.append(f"intra_chroma_pred_mode {index} picks {mode_text(mode)}.")
    facts = {"chroma_mode": mode, "intra_chroma_pred_mode": index}
    return Derivation("Chroma mode", tuple(candidates), tuple(steps), index), facts
