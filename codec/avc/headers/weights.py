"""The prediction weight table (clause 7.3.3.2)."""

from collections.abc import Sequence
from typing import NamedTuple

from codec.syntax import SyntaxReader, structure


class WeightTable(NamedTuple):
    """Weights and offsets by [list][reference index][component]; offsets at 8 bits."""

    log2_denominators: tuple[int, int, int]
    weights: list[list[list[int]]]
    offsets: list[list[list[int]]]


@structure("pred_weight_table")
def read_pred_weight_table(r: SyntaxReader, has_chroma: int, sizes: Sequence[int]) -> WeightTable:
    luma = r.ue("luma_log2_weight_denom", 7)
    chroma = r.ue("chroma_log2_weight_denom", 7) if has_chroma else 0
    table = WeightTable((luma, chroma, chroma), [], [])
    for x, size in enumerate(sizes):
        weights = [[1 << luma, 1 << chroma, 1 << chroma] for _ in range(size)]
        offsets = [[0, 0, 0] for _ in range(size)]
        for i in range(size):
            if r.flag(f"luma_weight_l{x}_flag", (i,)):
                weights[i][0] = r.se(f"luma_weight_l{x}", -128, 128, at=(i,))
                offsets[i][0] = r.se(f"luma_offset_l{x}", -128, 127, at=(i,))
            if has_chroma and r.flag(f"chroma_weight_l{x}_flag", (i,)):
                for j in range(2):
                    weights[i][1 + j] = r.se(f"chroma_weight_l{x}", -128, 128, at=(i, j))
                    offsets[i][1 + j] = r.se(f"chroma_offset_l{x}", -128, 127, at=(i, j))
        table.weights.append(weights)
        table.offsets.append(offsets)
    return table
