"""Explanations agree with the tables, the decoder's samples, and sums done another way."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import hadamard

from analyzer.explain.block import explain_block
from analyzer.explain.filters import sao_of
from analyzer.explain.references import reference_places
from analyzer.explain.what_if import explainer_of, regrets
from analyzer.open_file import OpenFile
from analyzer.ui.resources import SAMPLE
from codec.distortion import satd
from codec.explanations import AS_CODED
from codec.hevc.explain.block_vectors import are_usable
from tests import explained
from tests.explained import areas, picked, predictions, scenes
from tests.layer_writer import two_layers
from tests.peer import encode, slice_places, split_units

BUSY = "rect=1:amp=1:max-merge=5:ref=3:tu-intra-depth=3:ctu=32:weightp=0"
STREAMS = {
    "4:2:0": lambda: encode(BUSY, 5),
    "4:2:2, 10 bits": lambda: encode("ctu=64", 3, (72, 72), "yuv422p10le"),
    "4:4:4, 12 bits": lambda: encode("ctu=16:max-merge=1", 3, (72, 56), "yuv444p12le"),
    "4:0:0": lambda: encode("ctu=16:temporal-mvp=0", 3, (72, 56), "gray"),
    "slices": lambda: encode("ctu=16:slices=3:constrained-intra=1", 3, (72, 104)),
    "weights": lambda: encode("ctu=32:weightb=1:qp=34", 5, (72, 72), fade=0.08),
}


@pytest.fixture
def busy(opened):
    return scenes(opened(STREAMS["4:2:0"]()))


@pytest.fixture
def sample():
    with OpenFile(SAMPLE) as file:
        yield scenes(file, 2)


@pytest.mark.parametrize("name", STREAMS)
def test_every_block_has_its_own_choice_among_its_alternatives(opened, name):
    pictures = scenes(opened(STREAMS[name]()))
    assert len(pictures[0].parsed.tables.intra) and len(pictures[1].parsed.tables.inter)
    for scene in pictures:
        explained.check_chosen_predictions(scene)
        explained.check_chosen_hevc_candidates(scene)


def test_so_has_every_block_beside_a_damaged_slice(opened):
    units = split_units(STREAMS["slices"]())
    place = slice_places(units)[1]
    units[place] = units[place][: len(units[place]) // 2]
    first, *_ = pictures = scenes(opened(b"".join(units)))
    assert first.parsed.damaged and first.parsed.tables.cu_at[-1, -1] >= 0
    for scene in pictures:
        explained.check_chosen_predictions(scene)
        explained.check_chosen_hevc_candidates(scene)
    y, x = 8 * np.argwhere(first.parsed.tables.cu_at < 0)[0]
    assert explain_block(first, x, y) is None
    assert "has errors" in explain_block(first, 0, 0).notes[0]


def test_so_has_every_block_of_a_layer_that_is_predicted_from_another(opened):
    scene = scenes(opened(two_layers(), layer=1), 1)[0]
    explained.check_chosen_predictions(scene)
    explained.check_chosen_hevc_candidates(scene)
    x, y = scene.parsed.tables.inter[["x", "y"]][0].tolist()
    (place,) = reference_places(scene, explain_block(scene, x, y))
    assert (place.block.reference.layer, place.picture) == (0, None) and place.luma.any()


def test_dc_stands_in_for_the_right_reasons(busy):
    seen = set()
    for scene in busy[:2]:
        tables = scene.parsed.tables
        for block, prediction in predictions(scene, "intra"):
            for neighbour in prediction.derivations[0].candidates[:2]:
                x, y = neighbour.position
                reason = ""
                if min(x, y) < 0:
                    reason = "outside the picture"
                elif tables.cus["pred_mode"][tables.cu_at[y // 8, x // 8]]:
                    reason = "not intra"
                elif y // 32 != block["y"] // 32:
                    reason = "above the CTU"
                assert neighbour.note == (reason and f"DC stands in: {reason}")
                assert neighbour.facts["mode"] == 1 or not reason
                seen.add(reason)
    assert len(seen) == 4


def test_merge_candidates_are_the_motion_at_their_positions(busy):
    sources, reasons = set(), set()
    for scene in busy[1:]:
        table = scene.parsed.tables.inter
        owners = np.full(scene.planes[0].shape, -1)
        for row, area in enumerate(areas(table)):
            owners[area] = row
        for block, prediction in predictions(scene, "inter"):
            candidates = prediction.derivations[-1].candidates
            spatial = {each.source: each for each in candidates[:5]}
            assert list(spatial) == ["A1", "B1", "B0", "A0", "B2"]
            assert [each.index for each in candidates if not each.dropped] == [0, 1, 2, 3, 4]
            sources |= {each.source for each in candidates if not each.dropped}
            for each in spatial.values():
                reasons.add(each.note.split(":")[0])
                if each.note.startswith("the same motion") and int(block["w"] + block["h"]) > 12:
                    assert each.value == spatial[each.note[-2:]].value
                elif not each.dropped and not each.note:
                    motion = table["motion"][owners[each.position[::-1]]]
                    assert each.facts == explained.motion_facts(motion)
    assert sources == {"A1", "B1", "B0", "A0", "B2", "temporal", "combined", "zero"}
    assert reasons >= {"outside the picture", "in the first partition", "the same motion as B1"}


def test_a_scaled_predictor_is_its_origin_times_the_ratio_of_distances(busy):
    pattern = r"\((-?\d+), (-?\d+)\), scaled from POC distance (-?\d+) to (-?\d+)"
    checked = 0
    for scene in busy[1:]:
        for _, prediction in predictions(scene, "inter"):
            for each in (c for d in prediction.derivations[:-1] for c in d.candidates):
                if each.facts and (match := re.search(pattern, each.note)):
                    x, y, distance, wanted = map(int, match.groups())
                    expected = [x * wanted / distance, y * wanted / distance]
                    assert list(each.facts.values()) == pytest.approx(expected, abs=0.7)
                    checked += 1
    assert checked > 3


def test_modes_that_were_not_chosen_are_predicted_from_the_real_neighbours(busy):
    scene = busy[0]
    before, smoothings, substituted = scene.stages.before_deblocking[0], set(), 0
    for x, y in scene.parsed.tables.intra[["x", "y"]].tolist()[::9]:
        by_mode = {each.number: each for each in explain_block(scene, x, y).ranking.alternatives}
        samples, size = by_mode[26].option.samples, by_mode[26].option.samples.box[2]
        assert len(by_mode) == 35 and len(samples.values) == 4 * size + 1
        columns, rows = (samples.offsets[samples.available] + (x, y)).T
        assert np.array_equal(samples.values[samples.available], before[rows, columns])
        above = samples.values[2 * size + 1 : 3 * size + 1]
        assert (by_mode[26].prediction[:size, 1:size] == above[1:]).all()
        diagonal = by_mode[34].option.samples
        assert np.array_equal(
            by_mode[34].prediction[0, :size], diagonal.used[2 * size + 2 :][:size]
        )
        if diagonal.smoothing == "1-2-1":
            assert np.array_equal(
                diagonal.used[1:-1], (np.convolve(diagonal.values, [1, 2, 1], "valid") + 2) // 4
            )
        smoothings.add(diagonal.smoothing)
        substituted += not samples.available.all()
    assert smoothings >= {"none", "1-2-1"} and substituted


def test_a_zero_candidate_predicts_the_reference_picture_as_it_is(busy):
    scene, checked = busy[1], 0
    for x, y in scene.parsed.tables.inter[["x", "y"]].tolist()[::5]:
        explanation = explain_block(scene, x, y)
        width, height = explanation.box[2:]
        for each in explanation.ranking.alternatives:
            (block,) = each.option.references
            if block.vector == (0, 0) and not each.chosen:
                reference = scene.earlier()[block.reference.picture][0]
                assert np.array_equal(each.prediction, reference[y : y + height, x : x + width])
                checked += 1
    assert checked


def test_a_vector_into_its_own_picture_may_point_only_at_decoded_samples(busy):
    parsed = busy[1].parsed
    reference, table = parsed.slices[0].reference_lists[0][0], parsed.tables.inter
    own = ((replace(reference, picture=parsed.coded.number),),)
    copying = replace(parsed, slices=[replace(parsed.slices[0], reference_lists=own)])
    vectors = {
        (-32, 0): True,
        (32, -32): True,
        (0, 0): False,
        (0, 32): False,
        (-40, 0): False,  # outside the picture
        (64, -32): False,  # ahead of the wavefront
    }
    blocks = table[(table["x"] == 32) & (table["y"] == 32)].repeat(len(vectors))
    blocks["motion"]["mv"][:, 0] = 4 * np.array(list(vectors))
    first_available = np.zeros(len(parsed.tables.cus), int)
    assert are_usable(copying, blocks, first_available).tolist() == list(vectors.values())
    assert are_usable(parsed, blocks, first_available).all()


def test_weights_are_named(opened):
    scene = scenes(opened(STREAMS["weights"]()))[1]
    x, y = scene.parsed.tables.inter[["x", "y"]][0]
    (block,) = explain_block(scene, int(x), int(y)).ranking.chosen.option.references
    weight, denominator = re.match(r"Y × (\d+)/(\d+) [-+]\d+, Cb", block.weights).groups()
    assert int(weight) / int(denominator) == pytest.approx(1 - 4 * 0.08, abs=0.1)


def test_the_bits_of_a_choice_are_close_to_what_it_did_cost(opened, sample):
    grey = scenes(opened(STREAMS["4:0:0"]()))[0]  # whose blocks have no bits of a chroma mode
    for scene, kind in ((grey, "intra"), (sample[1], "inter")):
        table, errors = getattr(scene.parsed.tables, kind), []
        for trial in explainer_of(scene).trials(kind, np.arange(len(table))):
            if trial.option != AS_CODED:
                errors += list((trial.bits - table["bits"][trial.blocks])[trial.chosen])
        assert len(errors) > 50
        assert np.abs(errors).max() < 0.5 and abs(np.mean(errors)) < 0.05


@pytest.mark.parametrize(("depth", "width", "height"), [(8, 16, 8), (8, 12, 16), (16, 64, 64)])
def test_satd_is_that_of_the_hadamard_matrix(depth, width, height):
    random = np.random.default_rng(depth)
    first, second = random.integers(0, 1 << depth, (2, 72, 80)).astype(f"uint{depth}")
    size = 4 if width % 8 else 8
    difference = (first.astype(int) - second)[8 : 8 + height, 4 : 4 + width]
    tiles = difference.reshape(height // size, size, width // size, size).swapaxes(1, 2)
    sums = np.abs(hadamard(size) @ tiles @ hadamard(size)).sum(axis=(2, 3))
    expected = ((sums + size // 4) // (size // 2)).sum()
    assert satd(first, second, [(4, 8, width, height)]).tolist() == [expected]
    with pytest.raises(ValueError, match="outside"):
        satd(first, second, [(72, 0, width, height)])


def test_the_regret_of_a_whole_picture_is_that_of_each_block(busy):
    for scene, kind in ((busy[0], "intra"), (busy[2], "inter")):
        behind = regrets(scene, kind)
        assert behind.min() == 0 < behind.max()
        places = getattr(scene.parsed.tables, kind)[["x", "y"]].tolist()
        for row in [*range(0, len(places), 20), behind.argmax()]:
            assert explain_block(scene, *places[row]).ranking.regret == pytest.approx(behind[row])


def test_the_qp_follows_from_its_steps(sample):
    scene, deltas = sample[1], set()
    cus, cu_at = scene.parsed.tables.cus, scene.parsed.tables.cu_at
    for row in range(150):
        derivation = explainer_of(scene).qp(row)
        previous, left, above = derivation.candidates
        for each in (left, above):
            x, y = each.position
            assert each.value == (
                previous.value if each.note else str(cus["qp"][cu_at[y // 8, x // 8]])
            )
        sent = re.search(r"delta ([-+]\d+)", derivation.steps[1])
        deltas.add(delta := int(sent[1]) if sent else None)
        assert cus["qp"][row] == (int(left.value) + int(above.value) + 1) // 2 + (delta or 0)
    assert None in deltas and len(deltas) > 2


def test_levels_their_last_position_and_hidden_signs(busy):
    scene, hidden, scans = busy[0], 0, set()
    for x, y in scene.parsed.tables.tus[["x", "y"]].tolist()[::6]:
        for residual in explain_block(scene, x, y).residuals:
            levels, order = residual.levels, residual.coding.order
            assert np.array_equal(np.sign(levels), np.sign(residual.dequantised))
            assert levels[residual.last_position[::-1]]
            assert not levels[tuple(order[residual.last + 1 :].T[::-1])].any()
            expected = []
            for sub_block in order.reshape(-1, 16, 2)[::-1]:
                values = levels[sub_block[:, 1], sub_block[:, 0]]
                if len(places := np.flatnonzero(values)) and places[-1] - places[0] > 3:
                    assert (values[places[0]] < 0) == np.abs(values).sum() % 2
                    expected.append(tuple(sub_block[places[0]]))
            assert list(residual.coding.hidden_signs) == expected
            hidden += len(expected)
            scans.add(residual.coding.scan)
    assert hidden and len(scans) == 3


def test_edges_cover_the_sides_and_say_where_samples_changed(sample):
    scene, filters = sample[0], set()
    stages = scene.stages
    changed = stages.before_deblocking[0] != stages.before_sao[0]
    for x, y, size in scene.parsed.tables.tus[["x", "y", "size"]].tolist()[::97]:
        explanation = explain_block(scene, x, y)
        if size > 4 and 0 < x < 512 - size and 0 < y < 352 - size:
            assert sum(edge.length for edge in explanation.edges) == 4 * size
        for edge in explanation.edges:
            assert edge.strength == 2 and edge.reason == "a block is intra"
            assert (edge.filter == "none") == (min(edge.activity) >= edge.beta or not edge.tc[0])
            filters.add(edge.filter)
        if size > 4 and all(edge.filter == "none" for edge in explanation.edges):
            assert not changed[y : y + size, x : x + size].any()
    assert filters == {"none", "normal", "strong"}


def test_sao_counts_are_those_of_the_categories(sample):
    scene, kinds = sample[0], set()
    for address, ctu in enumerate(scene.parsed.tables.ctus):
        x, y = int(ctu["x"]), int(ctu["y"])
        if not (0 < x < 448 and 0 < y < 256):
            continue
        for component, sao in enumerate(sao_of(scene, address).components):
            plane, shift = scene.stages.before_sao[component].astype(int), min(component, 1)
            own = np.s_[y >> shift : y + 64 >> shift, x >> shift : x + 64 >> shift]
            expected = []
            if sao.type == "band":
                expected = [(plane[own] >> 3 == (sao.sao_class + k) % 32).sum() for k in range(4)]
            elif sao.type == "edge":
                step = np.array([(0, 1), (1, 0), (1, 1), (1, -1)][sao.sao_class])
                shape = sum(np.sign(plane - np.roll(plane, s, (0, 1))) for s in (step, -step))
                expected = [(shape[own] == value).sum() for value in (-2, -1, 1, 2)]
            assert [category.samples for category in sao.categories] == expected
            kinds.add(sao.type)
    assert kinds >= {"band", "edge"}


def test_chroma_substitution_and_mapping_are_named(opened):
    scene = scenes(opened(STREAMS["4:2:2, 10 bits"]()), 1)[0]
    lists = [prediction.derivations[1] for _, prediction in predictions(scene, "intra")]
    notes = {candidate.note for each in lists for candidate in each.candidates}
    assert "34 replaces planar (0), which is the luma mode; 4:2:2 maps 34 to 31" in notes
    assert any(picked(each).note.startswith("4:2:2 maps") for each in lists)
