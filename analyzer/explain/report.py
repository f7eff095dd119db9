"""An explanation as data for JSON."""

from dataclasses import asdict
from typing import Any

from analyzer.explain.block import Explanation
from analyzer.explain.filters import Sao
from analyzer.explain.residual import CodedResidual
from analyzer.explain.what_if import Alternative, Ranking
from analyzer.scene import Scene
from codec.explanations import Box, Derivation, ReferenceBlock, ReferenceSamples
from codec.picture import PRED_MODES

Json = dict[str, Any]


def report(scene: Scene, x: int, y: int, explanation: Explanation | None) -> Json:
    picture = scene.parsed.coded
    head = {"picture": picture.number, "poc": picture.poc, "at": [x, y]}
    if not explanation:
        return head | {"decoded": False}
    cu, prediction = scene.parsed.tables.cus[explanation.cu_row], explanation.prediction
    chosen = explanation.ranking.chosen.option if explanation.ranking else None
    derivations = (*(prediction.derivations if prediction else ()), explanation.qp)
    return {
        **head,
        "decoded": True,
        "cu": _box(explanation.cu),
        "block": _box(explanation.box),
        "pred_mode": PRED_MODES[cu["pred_mode"]],
        "qp": int(cu["qp"]),
        "pcm": int(cu["pcm"]),
        "palette_size": explanation.palette_size,
        **_palette(explanation),
        **(prediction.facts if prediction else {}),
        "derivations": [_derivation(each) for each in derivations],
        "reference_samples": _samples(chosen.samples) if chosen and chosen.samples else None,
        "references": [_reference(each) for each in chosen.references] if chosen else [],
        "what_if": _ranking(explanation.ranking) if explanation.ranking else None,
        "residuals": [_residual(each) for each in explanation.residuals],
        "edges": [asdict(edge) | {"decision": edge.decision} for edge in explanation.edges],
        "sao": _sao(explanation.sao) if explanation.sao else None,
        "notes": list(explanation.notes),
    }


def _box(box: Box) -> Json:
    return dict(zip("xywh", box, strict=True))


def _palette(explanation: Explanation) -> Json:
    if explanation.palette_size is None:
        return {}
    grids = [grid.values.tolist() for grid in explanation.palette]
    entries, indices, *_ = grids if explanation.palette_size else [[], *grids]
    return {"palette": entries, "palette_indices": indices}


def _derivation(derivation: Derivation) -> Json:
    candidates = []
    for candidate in derivation.candidates:
        fields = asdict(candidate)
        facts = fields.pop("facts")
        candidates.append(fields | facts)
    return {
        "title": derivation.title,
        "candidates": candidates,
        "chosen": derivation.chosen,
        "steps": list(derivation.steps),
    }


def _samples(samples: ReferenceSamples) -> Json:
    arrays = ("offsets", "available", "values", "used")
    return {
        **_box(samples.box),
        **{name: getattr(samples, name).tolist() for name in arrays},
        "smoothing": samples.smoothing,
        "steps": list(samples.steps),
    }


def _reference(block: ReferenceBlock) -> Json:
    fields = asdict(block)
    reference = fields.pop("reference")
    return {**fields, **reference}


def _ranking(ranking: Ranking) -> Json:
    return {
        "against": ranking.against,
        "lambda": ranking.lagrangian,
        "method": ranking.method,
        "rank": ranking.chosen.rank,
        "regret": ranking.regret,
        "alternatives": [_alternative(each) for each in ranking.alternatives],
    }


def _alternative(each: Alternative) -> Json:
    figures = ("rank", "sad", "sad_rank", "satd", "bits", "cost", "chosen")
    return {
        "option": each.number,
        "name": each.option.name,
        **{name: getattr(each, name) for name in figures},
        "prediction": each.prediction.tolist(),
    }


def _residual(residual: CodedResidual) -> Json:
    return {
        "component": residual.component,
        **_box(residual.coding.box),
        "kind": residual.kind,
        "qp": residual.qp,
        "bits": residual.bits,
        "scan": residual.coding.scan,
        "last_position": residual.last_position,
        "hidden_signs": residual.coding.hidden_signs,
        "levels": residual.levels.tolist(),
        "dequantised": residual.dequantised.tolist(),
        "residual": residual.samples.tolist(),
        "steps": residual.steps,
    }


def _sao(sao: Sao) -> Json:
    fields = asdict(sao)
    for component in fields["components"]:
        component["class"] = component.pop("sao_class")
    return fields
