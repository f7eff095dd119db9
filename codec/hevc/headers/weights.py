"""The weighted prediction table (clause 7.3.6.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

from codec.hevc.headers.sps import Sps
from codec.syntax import SyntaxReader, structure


@dataclass(frozen=True, slots=True)
class WeightTable:
    """Weights and offsets by [list][reference index][component]; offsets at sample depth."""

    log2_denominators: tuple[int, int, int]
    weights: list[list[list[int]]]
    offsets: list[list[list[int]]]


@structure("pred_weight_table")
def read_pred_weight_table(
    r: SyntaxReader, sps: Sps, lists: Sequence[Sequence[int]], current_slot: int | None
) -> WeightTable:
    """The current picture, where it is its own reference, has no weights."""
    luma = chroma = r.ue("luma_log2_weight_denom", 7)
    if sps.ChromaArrayType:
        chroma += r.se("delta_chroma_log2_weight_denom", -luma, 7 - luma)
    table = WeightTable((luma, chroma, chroma), [], [])
    depths = (sps.BitDepthY, sps.BitDepthC)
    shift_y, shift_c = (0 if sps.high_precision_offsets_enabled_flag else d - 8 for d in depths)
    half_y, half_c = 1 << (sps.BitDepthY - shift_y - 1), 1 << (sps.BitDepthC - shift_c - 1)
    for x, slots in enumerate(lists):
        luma_flags, chroma_flags = (
            [r.flag(name, (i,), coded and slot != current_slot) for i, slot in enumerate(slots)]
            for name, coded in (
                (f"luma_weight_l{x}_flag", True),
                (f"chroma_weight_l{x}_flag", sps.ChromaArrayType),
            )
        )
        weights = [
            [1 << denominator for denominator in table.log2_denominators] for _ in luma_flags
        ]
        offsets = [[0, 0, 0] for _ in luma_flags]
        for i in range(len(slots)):
            if luma_flags[i]:
                weights[i][0] += r.se(f"delta_luma_weight_l{x}", -128, 127, at=(i,))
                offset = r.se(f"luma_offset_l{x}", -half_y, half_y - 1, at=(i,))
                offsets[i][0] = offset << shift_y
                r.derive(f"LumaWeightL{x}", weights[i][0], f"over {1 << luma}", (i,))
            for j in range(2 if chroma_flags[i] else 0):
                weights[i][1 + j] += r.se(f"delta_chroma_weight_l{x}", -128, 127, at=(i, j))
                limit = 4 * half_c
                delta = r.se(f"delta_chroma_offset_l{x}", -limit, limit - 1, at=(i, j))
                offset = half_c + delta - ((half_c * weights[i][1 + j]) >> chroma)
                offset = min(max(offset, -half_c), half_c - 1)
                offsets[i][1 + j] = offset << shift_c
                r.derive(f"ChromaWeightL{x}", weights[i][1 + j], f"over {1 << chroma}", (i, j))
                r.derive(f"ChromaOffsetL{x}", offset, at=(i, j))
        table.weights.append(weights)
        table.offsets.append(offsets)
    return table
