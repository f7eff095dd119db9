"""A transform block on its way from levels to residual samples."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.colour import component_names
from analyzer.explain.what_if import explainer_of
from analyzer.scene import Scene
from codec.explanations import Levels
from codec.fields import as_tabled
from codec.picture import RESIDUAL_KINDS


@dataclass(frozen=True, slots=True)
class CodedResidual:
    component: str
    coding: Levels
    kind: str
    qp: int  # of scaling, which includes the offset for the bit depth
    bits: float
    levels: NDArray[np.int32]
    dequantised: NDArray[np.int32]
    samples: NDArray[Any]
    last: int  # the place in scan order of the last level that is not zero

    @property
    def last_position(self) -> tuple[int, int]:
        x, y = self.coding.order[self.last].tolist()
        return x, y

    @property
    def title(self) -> str:
        x, y, width, height = self.coding.box
        return f"{self.component} {width}x{height} at {x},{y}"

    @property
    def steps(self) -> tuple[str, ...]:
        count, (x, y) = np.count_nonzero(self.levels), self.last_position
        scaled = "" if self.kind == "bypass" else f", scaled with qP {self.qp}"
        steps = [
            f"{self.kind[0].upper()}{self.kind[1:]}{scaled}: {count} of {self.levels.size} levels "
            f"{'is' if count == 1 else 'are'} not zero, for {self.bits:.1f} bits.",
            f"The last is at {x},{y}, place {self.last} of the {self.coding.scan} scan.",
        ]
        steps += self.coding.steps
        if hidden := self.coding.hidden_signs:
            steps.append(f"Signs are hidden at {' and '.join(f'{x},{y}' for x, y in hidden)}.")
        return tuple(steps)


def residuals_at(scene: Scene, cu: int, x: int, y: int) -> tuple[CodedResidual, ...]:
    return tuple(_coded(scene, coding) for coding in explainer_of(scene).levels(cu, x, y))


def _coded(scene: Scene, coding: Levels) -> CodedResidual:
    tables, stages = scene.parsed.tables, scene.stages
    block = tables.residuals[coding.row]
    first = int(block["first_coefficient"])
    rows = slice(first, first + int(block["coefficient_count"]))
    coefficients = tables.coefficients[rows]
    columns, lines = coding.order.T
    levels = np.zeros((lines.max() + 1, columns.max() + 1), np.int32)
    dequantised = np.zeros_like(levels)
    levels[coefficients["y"], coefficients["x"]] = coefficients["level"]
    dequantised[coefficients["y"], coefficients["x"]] = stages.dequantised[rows]
    x, y, width, height = coding.box
    plane = as_tabled(scene.parsed, stages.residual)[block["component"]]
    return CodedResidual(
        component_names(scene.parsed.coded.sequence)[block["component"]],
        coding,
        RESIDUAL_KINDS[block["kind"]],
        int(block["qp"]),
        float(block["bits"]),
        levels,
        dequantised,
        plane[y : y + height, x : x + width],
        int(np.flatnonzero(levels[lines, columns]).max(initial=0)),
    )
