"""`bitloupe explain`, and the regret overlay in `render`."""

import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import analyzer
from analyzer.block_grids import NumberGrid
from analyzer.cli.explain_text import explanation_lines, spelled_for
from analyzer.explain.block import explain_block
from analyzer.explain.report import report
from analyzer.explain.what_if import regrets
from tests.explained import areas, scenes
from tests.peer import encode, ffmpeg_samples, slice_places, split_units

MOTION = ("ref_idx_l0", "mv_l0_x", "mv_l0_y", "ref_idx_l1", "mv_l1_x", "mv_l1_y")
WIDTH, HEIGHT, FRAMES = 72, 56, 3


@pytest.fixture
def clip(saved):
    return saved(encode("ctu=16", FRAMES, (WIDTH, HEIGHT)))


@pytest.fixture
def explain(bitloupe, clip):
    def run(picture, x, y, *options, path=clip):
        result = bitloupe(
            "explain", path, "--picture", picture, "--at", f"{x},{y}", "--json", *options
        )
        assert result.status == 0, result.errors
        return json.loads(result.text)

    return run


def test_the_json_agrees_with_the_tables(clip, explain):
    with analyzer.open(clip) as stream:
        intra, inter = stream.pictures[0].intra, stream.pictures[2].inter
    for block in intra[::25]:
        found = explain(0, block["x"] + 1, block["y"] + 3)
        assert found["luma_mode"] == block["luma_mode"] and len(set(found["mpm"])) == 3
        assert list(found["block"].values()) == [block[name] for name in ("x", "y", "size", "size")]
        costs = [each["cost"] for each in found["what_if"]["alternatives"]]
        assert len(costs) == 35 and costs == sorted(costs)
    merged = inter[inter["merge"] == 1]
    assert len(merged)
    for block in merged[::4]:
        found = explain(2, block["x"], block["y"])
        candidate = found["merge_candidates"][found["merge_idx"]]
        assert found["merge_idx"] == block["merge_idx"] and candidate["source"]
        assert [candidate[name] for name in MOTION] == [block[name] for name in MOTION]


def test_the_text_has_each_part_and_calls_the_ranking_an_estimate(bitloupe, clip):
    intra, inter = (bitloupe("explain", clip, "--picture", n, "--at", "20,20") for n in (0, 2))
    for title in ("Most probable modes", "Chroma mode", "What if", "QP", "Deblocking", "SAO"):
        assert f"\n{title}\n" in intra.text
    words = " ".join(intra.text.split())
    assert "is an estimate" in words and "λ = 0.57" in words and "the decoded picture" in words
    assert "\nMerge list\n" in inter.text and "L0[0] is POC 0" in inter.text
    assert "+ sqrt lambda x bits" in spelled_for("ascii", words)


def test_lambda_can_be_set(explain):
    found = explain(0, 20, 20)
    assert found["what_if"]["lambda"] == pytest.approx(0.57 * 2 ** ((found["qp"] - 12) / 3))
    for value in (0, 400):
        for each in explain(0, 20, 20, "--lambda", value)["what_if"]["alternatives"]:
            assert each["cost"] == pytest.approx(each["satd"] + value**0.5 * each["bits"])


def test_a_source_is_what_predictions_are_measured_against(explain, saved):
    before = explain(0, 20, 20)
    worst, (x, y, width, height) = before["what_if"]["alternatives"][-1], before["block"].values()
    frames = np.zeros((FRAMES, HEIGHT * 3 // 2, WIDTH), np.uint8)
    frames[0, y : y + height, x : x + width] = worst["prediction"]
    source = saved(frames.tobytes(), "source.yuv")
    after = explain(0, 20, 20, "--source", source, "--lambda", 0)["what_if"]
    assert (before["what_if"]["against"], after["against"]) == ("decoded picture", "source")
    assert (after["alternatives"][0]["option"], after["alternatives"][0]["satd"]) == (
        worst["option"],
        0,
    )


def test_the_source_frame_is_found_in_output_order(explain, clip, saved):
    source = saved(ffmpeg_samples(clip.read_bytes()), "decoded.yuv")
    own, given = (explain(1, 30, 30, *more)["what_if"] for more in ((), ("--source", source)))
    assert own["alternatives"] == given["alternatives"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--at", "72,0"], "outside the picture, which is 72x56"),
        (["--at", "-1,0"], "not a luma position"),
        (["--at", "4"], "not a luma position"),
        (["--at", "0,0", "--lambda", "nan"], "must be a number"),
        (["--at", "0,0", "--lambda", "-1"], "not in the range"),
        (["--at", "0,0", "--picture", "3"], "picture"),
        (["--at", "0,0", "--source", "missing.yuv"], "missing.yuv"),
        (["--at", "0,0", "--source", "short.yuv"], "short.yuv"),
    ],
)
def test_what_cannot_be_explained_is_named(bitloupe, clip, saved, monkeypatch, options, cause):
    monkeypatch.chdir(saved(bytes(WIDTH * HEIGHT * 3 // 2), "short.yuv").parent)
    result = bitloupe("explain", clip, "--picture", 1, *options)
    assert (result.status, result.text) == (2, "")
    assert cause in result.errors and result.errors.count("\n") == 1


def test_a_place_that_was_not_decoded_is_said_to_be_so(bitloupe, clip, saved):
    units = split_units(clip.read_bytes())
    place = slice_places(units)[0]
    path = saved(b"".join([*units[:place], units[place][: len(units[place]) // 2]]))
    result = bitloupe("explain", path, "--picture", 0, "--at", "71,55")
    assert result.status == 1 and "Nothing was decoded here" in result.text
    result = bitloupe("explain", path, "--picture", 0, "--at", "71,55", "--json")
    assert json.loads(result.text)["decoded"] is False


def test_regret_colours_just_the_blocks_that_lie_behind(bitloupe, clip, opened, tmp_path):
    image = tmp_path / "regret.png"
    options = ("--picture", 0, "--overlay", "regret", "--lambda", 9, "-o", image)
    assert bitloupe("render", clip, *options).status == 0
    with Image.open(image) as file:
        is_coloured = np.ptp(np.asarray(file), axis=2) > 0
    (scene,) = scenes(opened(clip.read_bytes()), 1, **{"lambda": 9})
    behind = regrets(scene, "intra") > 0
    assert 0 < behind.sum() < len(behind)
    assert [is_coloured[area].any() for area in areas(scene.parsed.tables.intra)] == list(behind)


@pytest.mark.parametrize("entries", [[], [[9, 8, 7]]])
def test_a_palette_block_shows_its_entries_and_indices(entries, clip, opened):
    """x265 writes no palettes, so a block is given one."""
    (scene,) = scenes(opened(clip.read_bytes()), 1)
    grids = {"Palette": entries, "Index map": [[0, len(entries)]], "Escape levels": [[0, 5]]}
    palette = tuple(NumberGrid(title, np.array(rows)) for title, rows in grids.items() if rows)
    changes = {"prediction": None, "ranking": None, "palette_size": len(entries)}
    explanation = replace(explain_block(scene, 0, 0), palette=palette, **changes)
    found = report(scene, 0, 0, explanation)
    assert (found["palette"], found["palette_indices"]) == (entries, grids["Index map"])
    text = "\n".join(explanation_lines(scene.parsed.coded, explanation))
    assert f"Index map:\n    0 {len(entries)}" in text
