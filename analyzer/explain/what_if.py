"""Ranks the predictions that a block could have had, as an encoder's first search stage does."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyzer.scene import Scene
from codec.distortion import satd
from codec.errors import InputError
from codec.explanations import Box, Explainer, Kind, Option, Prediction, Trial
from codec.fields import as_tabled

SOURCE, DECODED = "source", "decoded picture"
MAX_LAMBDA = 1e6
BOX_COLUMNS = {"intra": ("x", "y", "size", "size"), "inter": ("x", "y", "w", "h")}


@dataclass(frozen=True, slots=True)
class Yardstick:
    """What predictions are compared with."""

    luma: NDArray[Any]
    against: str  # SOURCE or DECODED
    problem: str = ""  # why a source that is loaded is not used


@dataclass(frozen=True, slots=True)
class Alternative:
    number: int  # the intra mode, the candidate's index, or AS_CODED
    option: Option
    rank: int  # from 1; equal costs share one
    sad: int
    sad_rank: int
    satd: int
    bits: float
    cost: float
    chosen: bool
    prediction: NDArray[Any]
    direction: tuple[float, float] | None  # of an intra mode that has one
    mode_name: str  # of an intra mode


@dataclass(frozen=True, slots=True)
class Ranking:
    alternatives: tuple[Alternative, ...]  # the best first
    target: NDArray[Any]
    against: str
    lagrangian: float
    method: str

    @property
    def chosen(self) -> Alternative:
        return next(each for each in self.alternatives if each.chosen)

    @property
    def regret(self) -> float:
        return self.chosen.cost - self.alternatives[0].cost

    @property
    def verdict(self) -> str:
        chosen, best = self.chosen, self.alternatives[0]
        if len(self.alternatives) == 1:
            return "It has no alternative to be compared with."
        place = (
            f"The choice ranks {chosen.rank} of {len(self.alternatives)} against the {self.against}"
        )
        if chosen.rank > 1:
            return f"{place}, {self.regret:.1f} behind {best.option.name}."
        second = self.alternatives[1]
        lead = f"{second.cost - best.cost:.1f} ahead of" if second.rank > 1 else "level with"
        return f"{place}, {lead} {second.option.name}."


def explainer_of(scene: Scene) -> Explainer:
    return scene.keep(
        "explainer", lambda: scene.standard.explainer(scene.parsed, scene.earlier(), scene.stages)
    )


def yardstick_of(scene: Scene) -> Yardstick:
    def choose() -> Yardstick:
        planes, against, problem = scene.planes, DECODED, ""
        if source := scene.option("source"):
            try:
                planes, against = source.planes_of(scene.parsed.coded), SOURCE
            except InputError as error:
                problem = str(error)
        return Yardstick(as_tabled(scene.parsed, planes[:1])[0], against, problem)

    return scene.keep("yardstick", choose)


def lambdas_of(scene: Scene, cus: Any) -> NDArray[np.float64]:
    """For rows of `cus`: the one that the user has set, or the reference encoder's for their QP."""
    qps = scene.parsed.tables.cus["qp"][cus].astype(float)
    if (given := scene.option("lambda")) is not None:
        return np.full(qps.shape, given, np.float64)
    return np.asarray(explainer_of(scene).lambda_factor * 2 ** ((qps - 12) / 3))


def lambda_rule(scene: Scene) -> str:
    if (given := scene.option("lambda")) is not None:
        return f"λ = {given:g}, as set"
    return f"λ = {explainer_of(scene).lambda_factor} × 2^((QP - 12) / 3)"


def _extra_bits(scene: Scene) -> int:
    """Distortions are put on the scale of 8-bit samples, which lambda is meant for."""
    return scene.parsed.coded.sequence.format.bit_depths[0] - 8


def costed_trials(
    scene: Scene, kind: Kind, blocks: NDArray[Any]
) -> Iterator[tuple[Trial, NDArray[np.int64], NDArray[np.float64]]]:
    """Each with the SATD and the cost of its blocks."""
    table, target = getattr(scene.parsed.tables, kind), yardstick_of(scene).luma
    boxes = np.column_stack([table[name] for name in BOX_COLUMNS[kind]])
    weights = np.sqrt(lambdas_of(scene, table["cu"]))
    for trial in explainer_of(scene).trials(kind, blocks):
        scene.checkpoint()
        distortion = satd(trial.luma, target, boxes[trial.blocks]) >> _extra_bits(scene)
        yield trial, distortion, distortion + weights[trial.blocks] * trial.bits


def rank(scene: Scene, kind: Kind, block: int, box: Box, prediction: Prediction) -> Ranking | None:
    """None for a block that had no choice."""
    x, y, width, height = box
    area = np.s_[y : y + height, x : x + width]
    tried = [
        (float(cost[0]), int(distortion[0]), trial, trial.luma[area].copy())
        for trial, distortion, cost in costed_trials(scene, kind, np.array([block]))
    ]
    if not tried:
        return None
    yardstick = yardstick_of(scene)
    target = yardstick.luma[area].astype(np.int32)
    errors = [int(np.abs(target - samples).sum()) >> _extra_bits(scene) for *_, samples in tried]
    alternatives = [
        Alternative(
            trial.option,
            prediction.options[trial.option],
            1 + sum(other < cost for other, *_ in tried),
            error,
            1 + sum(other < error for other in errors),
            distortion,
            float(trial.bits[0]),
            cost,
            bool(trial.chosen[0]),
            samples,
            scene.standard.intra_direction(trial.option) if kind == "intra" else None,
            scene.standard.intra_mode_name(trial.option) if kind == "intra" else "",
        )
        for (cost, distortion, trial, samples), error in zip(tried, errors, strict=True)
    ]
    alternatives.sort(key=lambda each: (each.cost, not each.chosen))
    lagrangian = float(lambdas_of(scene, getattr(scene.parsed.tables, kind)["cu"][block]))
    method = _method(scene, yardstick, lagrangian, prediction.remark)
    return Ranking(tuple(alternatives), target, yardstick.against, lagrangian, method)


def _method(scene: Scene, yardstick: Yardstick, lagrangian: float, remark: str) -> str:
    rule = lambda_rule(scene) + f" = {lagrangian:.1f}" * (scene.option("lambda") is None)
    sentences = [
        "This is an estimate, not the encoder's own figure:",
        f"cost = luma SATD + √λ × bits, with {rule}.",
        remark,
    ]
    if yardstick.problem:
        sentences.append(f"The source is not used: {yardstick.problem}.")
    if yardstick.against == DECODED:
        sentences.append(
            "The decoded picture stands in for the source. It was built on the choice, and so "
            "flatters it."
        )
    return " ".join(sentences)


def regrets(scene: Scene, kind: Kind) -> NDArray[np.float64]:
    """By row of the table, how much more the choice costs than the best; NaN if it had no other."""
    count = len(getattr(scene.parsed.tables, kind))
    best, chosen = np.full(count, np.inf), np.full(count, np.nan)
    options = np.zeros(count, int)
    for trial, _, costs in costed_trials(scene, kind, np.arange(count)) if count else ():
        best[trial.blocks] = np.minimum(best[trial.blocks], costs)
        chosen[trial.blocks[trial.chosen]] = costs[trial.chosen]
        options[trial.blocks] += 1
    return np.where(options > 1, chosen - best, np.nan)
