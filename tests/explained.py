"""What must hold for every block of a picture, in any standard."""

import numpy as np

from analyzer.explain.what_if import explainer_of
from analyzer.overlays.drawing import boxes_of
from analyzer.scene import Scene
from codec.explanations import motion_facts
from codec.fields import as_tabled


def scenes(file, count=None, **options):
    return [
        Scene(file, file.decode(picture.number), options) for picture in file.index.all()[:count]
    ]


def areas(table):
    return [np.s_[y : y + h, x : x + w] for x, y, w, h in boxes_of(table).astype(int)]


def predictions(scene, kind):
    """Each block with its explanation."""
    for row, block in enumerate(getattr(scene.parsed.tables, kind)):
        yield block, explainer_of(scene).prediction(kind, row, int(block["x"]), int(block["y"]))


def picked(derivation):
    (candidate,) = [each for each in derivation.candidates if each.index == derivation.chosen]
    assert not candidate.dropped
    return candidate


def check_chosen_predictions(scene):
    """The trial of each block's own choice gives the samples that the decoder predicted."""
    explainer = explainer_of(scene)
    decoded = as_tabled(scene.parsed, scene.stages.prediction)[0]
    for kind in ("intra", "inter"):
        boxes, checked = areas(getattr(scene.parsed.tables, kind)), []
        for trial in explainer.trials(kind, np.arange(len(boxes))) if boxes else ():
            for row in trial.blocks[trial.chosen]:
                assert np.array_equal(trial.luma[boxes[row]], decoded[boxes[row]]), (kind, row)
                checked.append(row)
        assert sorted(checked) == list(range(len(boxes)))


def check_chosen_hevc_candidates(scene):
    """The lists are recorded in a second run, which builds them whole; the tables in the first."""
    for block, prediction in predictions(scene, "intra"):
        facts = prediction.facts
        others = [mode for mode in range(35) if mode not in facts["mpm"]]
        assert len(others) == 32
        if block["mpm_idx"] >= 0:
            assert picked(prediction.derivations[0]).facts["mode"] == block["luma_mode"]
        else:
            assert others[facts["rem_intra_luma_pred_mode"]] == block["luma_mode"]
        if block["intra_chroma_pred_mode"] >= 0:
            assert picked(prediction.derivations[1]).facts["mode"] == block["chroma_mode"]
    for block, prediction in predictions(scene, "inter"):
        *predictors, merge = prediction.derivations
        assert all(each.note for each in merge.candidates if each.dropped)
        if block["merge_idx"] >= 0:
            listed = prediction.facts["merge_candidates"][block["merge_idx"]]
            assert listed == {"source": picked(merge).source, **motion_facts(block["motion"])}
            continue
        lists = np.flatnonzero(block["motion"]["ref_idx"] >= 0)
        assert len(predictors) >= len(lists)
        for x, derivation in zip(lists, predictors, strict=False):
            predictor = np.array(list(picked(derivation).facts.values()), np.int16)
            if "whole samples" in derivation.steps[-1]:
                predictor &= ~3
            assert np.array_equal(predictor + block["mvd"][x], block["motion"]["mv"][x])
