"""The weighted prediction table (clause 7.3.6.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

from codec.hevc.headers.sps import Sps
from codec.syntax import SyntaxReader

HALF_RANGE = 128


@dataclass(frozen=True, slots=True)
class WeightTable:
    """Weights and offsets by [list][reference index][component]; offsets at sample depth."""

    log2_denominators: tuple[int, int, int]
    weights: list[list[list[int]]]
    offsets: list[list[list[int]]]


def read_pred_weight_table(r: SyntaxReader, sps: Sps, list_sizes: Sequence[int]) -> WeightTable:
    luma = chroma = r.ue("luma_log2_weight_denom", 7)
    if sps.ChromaArrayType:
        chroma += r.se("delta_chroma_log2_weight_denom", -luma, 7 - luma)
    table = WeightTable((luma, chroma, chroma), [], [])
    for x, size in enumerate(list_sizes):
        luma_flags = [r.flag(f"luma_weight_l{x}_flag", (i,)) for i in range(size)]
        chroma_flags = [
            sps.ChromaArrayType and r.flag(f"chroma_weight_l{x}_flag", (i,)) for i in range(size)
        ]
        weights = [
            [1 << denominator for denominator in table.log2_denominators] for _ in luma_flags
        ]
        offsets = [[0, 0, 0] for _ in luma_flags]
        for i in range(size):
            if luma_flags[i]:
                weights[i][0] += r.se(f"delta_luma_weight_l{x}", -128, 127, at=(i,))
                offset = r.se(f"luma_offset_l{x}", -HALF_RANGE, HALF_RANGE - 1, at=(i,))
                offsets[i][0] = offset << (sps.BitDepthY - 8)
            for j in range(2 if chroma_flags[i] else 0):
                weights[i][1 + j] += r.se(f"delta_chroma_weight_l{x}", -128, 127, at=(i, j))
                limit = 4 * HALF_RANGE
                delta = r.se(f"delta_chroma_offset_l{x}", -limit, limit - 1, at=(i, j))
                offset = HALF_RANGE + delta - ((HALF_RANGE * weights[i][1 + j]) >> chroma)
                offset = min(max(offset, -HALF_RANGE), HALF_RANGE - 1)
                offsets[i][1 + j] = offset << (sps.BitDepthC - 8)
        table.weights.append(weights)
        table.offsets.append(offsets)
    return table
