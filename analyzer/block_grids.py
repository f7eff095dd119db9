"""The coefficients and samples of the block at one position, as grids of numbers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.captions import sentence
from analyzer.colour import component_names
from analyzer.inspection import BlockReport
from analyzer.scene import RESIDUAL, Scene
from codec.picture import CU_GRID, RDPCM_DIRECTIONS, RESIDUAL_KINDS, Rows

PAIR_HEIGHT = 32  # of two field macroblocks


@dataclass(frozen=True, slots=True)
class NumberGrid:
    title: str
    values: NDArray[Any]
    origin: tuple[int, int] = (0, 0)  # the numbers of its first column and row
    signed: bool = True
    row_step: int = 1


def coefficient_grids(scene: Scene, position: tuple[int, int], component: int) -> list[NumberGrid]:
    """Of the blocks with coefficients that lie there. There are none where all levels are zero."""
    parsed, (x, y) = scene.parsed, position
    cu = parsed.tables.cus[parsed.tables.cu_at[y // CU_GRID, x // CU_GRID]]
    shift_x, shift_y = parsed.coded.sequence.format.subsampling(component)
    blocks = parsed.tables.residuals[cu["first_residual"] :][: cu["residual_count"]]
    if cu["palette"]:
        return _palette_grids(scene, cu, blocks, component)
    blocks = blocks[blocks["component"] == component]
    across, down = (
        (x >> shift_x) - blocks["x"].astype(int),
        (y >> shift_y) - blocks["y"].astype(int),
    )
    sizes = 1 << blocks["log2_size"].astype(int)
    is_there = (across >= 0) & (across < sizes) & (down >= 0) & (down < sizes)
    # The DC levels of a macroblock belong to all of it.
    is_there |= blocks["kind"] == RESIDUAL_KINDS.index("DC")
    return [grid for block in blocks[is_there] for grid in _levels(scene, block)]


def _coefficients_of(scene: Scene, block: Any) -> Rows:
    rows: Rows = scene.parsed.tables.coefficients[int(block["first_coefficient"]) :]
    return rows[: block["coefficient_count"]]


def _palette_grids(scene: Scene, cu: Any, blocks: Rows, component: int) -> list[NumberGrid]:
    """The palette has a row for each entry. An index equal to its size is an escape."""
    sequence, size, count = scene.parsed.coded.sequence, int(cu["size"]), int(cu["palette_size"])
    names = component_names(sequence)
    entries, grids = np.zeros((count, len(names)), np.int64), []
    for block in blocks:
        kind, rows = RESIDUAL_KINDS[block["kind"]], _coefficients_of(scene, block)
        if kind == "palette":
            entries[rows["x"], block["component"]] = rows["level"]
        elif kind == "palette indices" or (block["component"] == component and len(rows)):
            values = np.zeros((size, size), np.int64)
            values[rows["y"], rows["x"]] = rows["level"]
            if kind == "palette indices":
                scan = ", scanned by columns" * bool(block["rotated"])
                grids.append(
                    NumberGrid(f"Index map: {count} is an escape{scan}", values, signed=False)
                )
            else:
                shift_x, shift_y = sequence.format.subsampling(component)
                grids.append(
                    NumberGrid("Escape levels", values[: size >> shift_y, : size >> shift_x])
                )
    return [NumberGrid(f"Palette: {', '.join(names)}", entries, signed=False)] * bool(count) + grids


def _levels(scene: Scene, block: Any) -> list[NumberGrid]:
    first = int(block["first_coefficient"])
    rows = slice(first, first + int(block["coefficient_count"]))
    coefficients = _coefficients_of(scene, block)
    size, kind = 1 << int(block["log2_size"]), RESIDUAL_KINDS[block["kind"]]

    def laid_out(values: NDArray[Any]) -> NDArray[Any]:
        grid = np.zeros((max(size, int(coefficients["y"].max(initial=0)) + 1), size), np.int64)
        grid[coefficients["y"], coefficients["x"]] = values
        return grid

    levels = laid_out(coefficients["level"])
    if kind == "PCM":
        return [NumberGrid("PCM samples", levels, signed=False)]
    tools = [kind, *[f"{RDPCM_DIRECTIONS[block['rdpcm']]} RDPCM"] * bool(block["rdpcm"])]
    title = f"Levels: {size}×{len(levels)} {', '.join(tools)}, {len(coefficients)} not zero"
    scaled = laid_out(scene.stages.dequantised[rows])
    return [NumberGrid(title, levels), NumberGrid(f"Dequantised, qP {block['qp']}", scaled)]


def sample_grids(scene: Scene, report: BlockReport, component: int) -> list[NumberGrid]:
    """Of the TU, or of the CU where there is none, at each stage."""
    boxes = {section.kind: section.box for section in report.sections}
    x, y, width, height = boxes.get("TU", boxes["CU"])
    tables = scene.parsed.tables
    field = int(tables.cus["field"][tables.cu_at[y // CU_GRID, x // CU_GRID]])
    shift_x, shift_y = scene.parsed.coded.sequence.format.subsampling(component)
    top, step = y >> shift_y, 1
    if field:  # It is drawn in its half of the pair, but its lines alternate with the other's.
        pair, inside = y - y % PAIR_HEIGHT, y % (PAIR_HEIGHT // 2)
        top, step = (pair >> shift_y) + 2 * (inside >> shift_y) + field - 1, 2
    rows = slice(top, top + step * (height >> shift_y), step)
    columns = slice(x >> shift_x, (x + width) >> shift_x)
    return [
        NumberGrid(
            sentence(stage),
            planes[component][rows, columns],
            (columns.start, top),
            signed=stage == RESIDUAL,
            row_step=step,
        )
        for stage, planes in scene.all_stages().items()
    ]
