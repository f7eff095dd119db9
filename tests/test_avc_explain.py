"""Explanations of H.264 blocks, held against the tables and the decoder's own prediction."""

import json

import numpy as np
import pytest

from codec.explanations import AS_CODED
from tests.avc_writer import Writer, unit
from tests.header_writer import ue
from tests.test_avc_decoding import decode_all, earlier_planes, stream


def explained(file):
    results = decode_all(file)
    for result in results[:5]:
        earlier = earlier_planes(results, result)
        stages = file.standard.stages(result.parsed, earlier)
        yield result.parsed, stages, file.standard.explainer(result.parsed, earlier, stages)


@pytest.mark.parametrize("name", ["high", "temporal", "mbaff", "4:2:2"])
def test_the_chosen_trial_is_the_decoders_prediction_for_every_block(opened, name):
    for parsed, stages, explainer in explained(opened(stream(name))):
        predicted = explainer.as_tabled(stages.prediction)[0]
        for kind, sides in (("intra", ["size", "size"]), ("inter", ["w", "h"])):
            table, matched = getattr(parsed.tables, kind), []
            for trial in explainer.trials(kind, np.arange(len(table))) if len(table) else ():
                assert (trial.bits > -0.01).all()
                for row in trial.blocks[trial.chosen]:
                    x, y, width, height = (int(table[row][each]) for each in ("x", "y", *sides))
                    area = np.s_[y : y + height, x : x + width]
                    assert (trial.luma[area] == predicted[area]).all()
                    matched.append(row)
            assert sorted(matched) == list(range(len(table)))


@pytest.mark.parametrize("name", ["high", "mbaff cavlc"])
def test_the_most_probable_mode_is_the_smaller_neighbours(opened, name):
    parsed, _, explainer = next(explained(opened(stream(name))))
    for row, block in list(enumerate(parsed.tables.intra))[::3]:
        if (size := block["size"]) == 16:
            continue
        prediction = explainer.prediction("intra", row, block["x"], block["y"])
        left, above, _ = prediction.derivations[0].candidates
        (probable,), rest = (
            prediction.facts["mpm"],
            prediction.facts[f"rem_intra{size}x{size}_pred_mode"],
        )
        smaller = min(left.facts["mode"], above.facts["mode"])
        assert probable == (2 if "outside" in left.note + above.note else smaller)
        assert block["luma_mode"] == (probable if rest is None else rest + (rest >= probable))


def test_predictors_and_differences_add_up_to_the_vectors(opened):
    derivations = set()
    for name in ("high", "temporal", "mbaff"):
        for parsed, _, explainer in explained(opened(stream(name))):
            for row, block in enumerate(parsed.tables.inter):
                prediction = explainer.prediction("inter", row, int(block["x"]), int(block["y"]))
                facts = prediction.facts
                derivations.add(facts.get("derivation", "coded"))
                assert (
                    len(prediction.options[AS_CODED].references)
                    == (block["motion"]["ref_idx"] >= 0).sum()
                )
                for x in range(2):
                    if f"mvd_l{x}" in facts or (facts.get("derivation") == "P_Skip" and not x):
                        vector = np.add(facts[f"mvp_l{x}"], facts.get(f"mvd_l{x}", 0))
                        assert vector.tolist() == block["motion"]["mv"][x].tolist()
    assert derivations >= {"coded", "spatial direct", "temporal direct"}


def test_the_command_explains_a_skipped_macroblock_and_an_intra_block(bitloupe, saved, opened):
    w = Writer()
    path = saved(w.sets + w.intra([1], idr=True) + unit(1, w.header(0, 1, 2) + ue(1)))
    assert "P_Skip" in bitloupe("explain", path, "--picture", 1, "--at", "3,3").text
    result = bitloupe("explain", saved(stream("high")), "--picture", 0, "--at", "20,20", "--json")
    blocks = decode_all(opened(stream("high")), False)[0].parsed.tables.intra
    inside = (blocks["x"] <= 20) & (blocks["x"] + blocks["size"] > 20)
    (block,) = blocks[inside & (blocks["y"] <= 20) & (blocks["y"] + blocks["size"] > 20)]
    assert json.loads(result.text)["luma_mode"] == block["luma_mode"]
