"""Overlay geometry against the tables."""

from dataclasses import replace

import numpy as np
import pytest

from analyzer.block_grids import coefficient_grids, sample_grids
from analyzer.inspection import inspect_block, outline_block
from analyzer.overlays import (
    OVERLAYS,
    draw_overlays,
    draw_scene,
    element_heat,
    filters,
    prediction,
    sao,
)
from analyzer.overlays.drawing import SKY, WHITE
from analyzer.overlays.samples import sample_values
from analyzer.render import render
from analyzer.scene import Scene
from analyzer.tables import BLOCK_TABLES
from analyzer.ui.resources import SAMPLE
from codec.fields import as_tabled
from codec.picture import PRED_MODES, RESIDUAL_KINDS, PictureFormat, Reference
from tests.peer import encode


@pytest.fixture
def file(opened):
    return opened(SAMPLE.read_bytes())


def drawn(file, number, *names):
    return draw_overlays(names, file.decode(number).parsed, file.standard)


def table(file, number, name):
    return BLOCK_TABLES[name](file.decode(number).parsed, file.standard)


def test_the_sample_is_sound_and_has_all_picture_types(file):
    assert {picture.slice_type for picture in file.index.all()} == set("IPB")
    assert all(file.decode(picture.number).samples.verified for picture in file.index.all())


@pytest.mark.parametrize(("overlay", "name"), [("cu", "cus"), ("pu", "inter"), ("tu", "tus")])
def test_outlines_run_along_the_blocks(file, overlay, name):
    segments = set(map(tuple, drawn(file, 1, overlay).lines[0].segments.tolist()))
    rows = table(file, 1, name)
    width, height = ("w", "h") if name == "inter" else ("size", "size")
    for row in rows:
        x, y = row["x"], row["y"]
        assert {(x, y, x + row[width], y), (x, y, x, y + row[height])} <= segments


@pytest.mark.parametrize("x", [0, 1])
def test_vectors_are_drawn_to_scale_from_the_centre(file, x):
    segments = {tuple(s) for lines in drawn(file, 2, f"mv_l{x}").lines for s in lines.placed(8)}
    rows = table(file, 2, "inter")
    rows = rows[(rows[f"mv_l{x}_x"] != 0) | (rows[f"mv_l{x}_y"] != 0)]
    assert len(rows) > 50
    for row in rows:
        left, top = row["x"] + row["w"] / 2, row["y"] + row["h"] / 2
        assert (left, top, left + row[f"mv_l{x}_x"] / 4, top + row[f"mv_l{x}_y"] / 4) in segments


@pytest.mark.parametrize(
    ("mode", "direction"),
    [(2, (1, -1)), (10, (1, 0)), (14, (32, 13)), (18, (1, 1)), (26, (0, 1)), (34, (-1, 1))],
)
def test_intra_arrows_point_the_way_samples_are_copied(file, mode, direction):
    segments = drawn(file, 0, "intra").lines[0].segments
    rows = table(file, 0, "intra")
    row = rows[rows["luma_mode"] == mode][0]
    centre = np.array([row["x"], row["y"]]) + row["size"] / 2
    (shaft,) = segments[np.isclose((segments[:, :2] + segments[:, 2:]) / 2, centre).all(axis=1)]
    assert np.arctan2(*(shaft[2:] - shaft[:2])) == pytest.approx(np.arctan2(*direction))


def test_mode_colours_follow_the_table(file):
    fill = drawn(file, 1, "mode").fill
    for row in table(file, 1, "cus"):
        colour = fill.rgba[row["y"] // fill.cell, row["x"] // fill.cell, :3]
        assert tuple(colour) == prediction.MODE_COLOURS[PRED_MODES.index(row["pred_mode"])]


def test_sao_colours_follow_the_table(file):
    fill, rows = drawn(file, 0, "sao").fill, table(file, 0, "sao")
    assert set(rows["type"]) == {"band", "edge"}
    assert np.count_nonzero(fill.rgba[..., 3]) == len(rows) + (rows["component"] == 0).sum()
    for row in rows:
        down, across = row["component"] > 0, row["component"] == 2
        colour = fill.rgba[row["y"] // fill.cell + down, row["x"] // fill.cell + across, :3]
        assert tuple(colour) == sao.COLOURS[sao.BAND if row["type"] == "band" else row["class"]]


def test_combined_fills_keep_true_colours_and_stack_their_numbers(file):
    drawing, cus = drawn(file, 1, "qp", "bits"), table(file, 1, "cus")
    assert np.array_equal(drawing.fill.rgba, drawn(file, 1, "bits").fill.rgba)
    assert drawing.legend[0].text == "QP: as text only"
    (qp_centres, qps), (bit_centres, bits) = (labels.placed(zoom=8) for labels in drawing.labels)
    assert qps.astype(int).tolist() == cus["qp"].tolist()
    assert np.char.rstrip(bits, "b").astype(float) == pytest.approx(cus["bits"], abs=0.5)
    assert (bit_centres[:, 1] > qp_centres[:, 1]).all()
    assert len(drawing.labels[0].placed(zoom=0.1)[1]) == 0


def test_slice_borders(opened):
    file = opened(encode("ctu=16:wpp=1:slices=3:pools=2", size=(192, 160)))
    rows = {part.address // 12 * 16 for part in file.decode(0).parsed.slices[1:]}
    assert len(rows) == 2
    assert set(drawn(file, 0, "slices").lines[0].segments[:, 1]) == rows


def test_no_border_is_drawn_where_nothing_was_decoded(opened):
    file = opened(SAMPLE.read_bytes()[:9000])
    undecoded, borders = drawn(file, 0, "slices").lines
    assert len(undecoded.segments) > 0
    assert len(borders.segments) == 0


def test_render_keeps_overlays_in_place_under_a_conformance_window(file):
    cropped = PictureFormat(512, 352, 1, (8, 8, 8), crop=(6, 2, 10, 4))
    black = np.zeros((352, 512, 3), np.uint8)
    image = render(black, drawn(file, 0, "cu"), cropped, scale=2)
    assert image.size == (1008, 676)
    assert image.getpixel((2 * (64 - 6), 3)) == image.getpixel((1, 2 * (64 - 10))) == WHITE
    assert image.getpixel((2 * (64 - 6) - 1, 3)) == (0, 0, 0)
    assert render(black, drawn(file, 1, *OVERLAYS), cropped, 0.5).size == (252, 169)


def test_the_inspector_finds_the_unit_under_the_pointer(file):
    parsed, rows = file.decode(2).parsed, table(file, 2, "inter")
    for row in rows[(rows["w"] != rows["h"]) & (rows["ref_idx_l0"] >= 0)][:10]:
        report = inspect_block(
            file.standard, parsed, row["x"] + row["w"] - 1, row["y"] + row["h"] - 1
        )
        cu, pu = report.sections[:2]
        assert pu.box == (row["x"], row["y"], row["w"], row["h"])
        assert pu.values["L0 vector"].startswith(f"{row['mv_l0_x']}, {row['mv_l0_y']} ")
        assert f"{sum(cost.bits for cost in report.cu_elements):.2f}" == cu.values["bits"]
    assert inspect_block(file.standard, parsed, 512, 0) is None


def scene_of(file, number, **options):
    return Scene(file, file.decode(number), options)


def test_zoomed_out_only_the_coarser_edges_remain(file):
    (lines,), cus = drawn(file, 0, "cu").lines, table(file, 0, "cus")
    for zoom, spacing in ((1, 8), (0.3, 16), (0.07, 64)):
        x0, y0, x1, y1 = lines.placed(zoom).T
        painted = np.zeros((352, 512), bool)
        for x, top, bottom in np.column_stack([x0, y0, y1])[x0 == x1].astype(int):
            painted[top:bottom, x] = True
        expected = np.zeros_like(painted)
        for cu in cus[cus["x"] % spacing == 0]:
            expected[cu["y"] : cu["y"] + cu["size"], cu["x"]] = True
        assert np.array_equal(painted, expected)
        assert lines.is_thinned(zoom) == (spacing > 8)


def test_vectors_name_their_reference(file):
    drawing, lists = drawn(file, 7, "mv_l0"), file.index.known[7].reference_lists
    rows = table(file, 7, "inter")
    pocs = [lists[0][index].poc for index in rows["ref_idx_l0"] if index >= 0]
    assert drawing.labels[0].texts.tolist() == [f"L0 POC {poc}" for poc in pocs]
    assert len(drawing.lines) == len(set(pocs)) > 1


@pytest.mark.parametrize("subject", ["merge_idx", "residual", "sao_offset_abs", "sao"])
def test_a_heat_map_holds_all_bits_of_its_subject(file, subject):
    scene = scene_of(file, 1, element=subject)
    totals = [t.bits for t in scene.parsed.elements if subject in (t.element, t.group.label)]
    by_cu, by_ctu = element_heat.costs_of(scene, subject)
    assert by_cu.sum() + by_ctu.sum() == pytest.approx(sum(totals), abs=0.01)
    is_filled = draw_scene(["bits"], scene).fill.rgba[..., 3] > 0
    tables = scene.parsed.tables
    assert np.array_equal(is_filled, (by_cu + by_ctu[tables.cus["ctu"]])[tables.cu_at] > 0)


def test_deblocked_edges_by_strength_and_filter(file):
    scene = scene_of(file, 1)
    edges, lines = scene.stages.edges, draw_scene(["deblock"], scene).lines
    assert sum(len(each.segments) for each in lines) == np.count_nonzero(edges["strength"])
    strong = edges[(edges["strength"] == 1) & (edges["filter"] == filters.STRONG)]
    (thick,) = (e for e in lines if isinstance(e, filters.DoubleGrid) and e.colour == SKY)
    assert thick.segments.tolist() == [
        [x, y, x + 4 * (not upright), y + 4 * upright]
        for x, y, upright in strong[["x", "y", "vertical"]].tolist()
    ]


@pytest.mark.parametrize("component", [0, 2])
def test_the_samples_that_sao_changed(opened, component):
    file = opened(encode("qp=22", pix_fmt="yuv422p10le", fade=0.05))
    scenes = (scene_of(file, number, component=component) for number in range(9))
    scene = next(each for each in scenes if each.parsed.tables.ctus["sao_type"][:, component].any())
    change = scene.planes[component].astype(int) - scene.stages.before_sao[component]
    fill = draw_scene(["sao_changes"], scene).fill
    cells = fill.rgba[:, :: 1 + bool(component)]
    assert change.any() and fill.cell == 1
    assert np.array_equal(cells[..., 3] > 0, change != 0)
    assert (cells[change < 0][:, :3] == SKY).all()


def test_sample_values_appear_once_there_is_room(file):
    decoded, area = file.decode(0), (10.5, 20.5, 13, 22)
    planes, picture_format = decoded.samples.planes, decoded.parsed.coded.sequence.format
    assert not sample_values(planes, picture_format, None, 16, area).labels
    luma, _, cr = sample_values(planes, picture_format, None, 64, area).labels
    assert luma.texts.astype(int).tolist() == planes[0][20:22, 10:13].ravel().tolist()
    assert cr.texts.astype(int).tolist() == planes[2][10, [5, 5, 6] * 2].tolist()


def test_field_macroblocks_in_overlays_and_grids(opened):
    file = opened(encode("interlaced=1:qp=26", size=(128, 96), codec="libx264"))
    scenes = (scene_of(file, picture.number) for picture in file.index.all()[1:])
    scene = next(each for each in scenes if each.parsed.tables.cus["field"].any())
    tables, fill = scene.parsed.tables, draw_scene(["field"], scene).fill
    assert OVERLAYS["field"].applies(scene.parsed)
    assert np.array_equal(fill.rgba[..., 3] > 0, tables.cus["field"][tables.cu_at] > 0)

    shafts = {tuple(s) for lines in draw_scene(["mv_l0"], scene).lines for s in lines.segments}
    for block in tables.inter[tables.inter["motion"]["ref_idx"][:, 0] >= 0]:
        x, y = block["x"] + block["w"] / 2, block["y"] + block["h"] / 2
        (across, down), lines = block["motion"]["mv"][0], 1 + bool(tables.cus["field"][block["cu"]])
        assert (x, y, x + across / 4, y + lines * down / 4) in shafts

    tabled = as_tabled(scene.parsed, scene.planes)
    for cu in tables.cus[tables.cus["field"] > 0]:
        report = outline_block(file.standard, scene.parsed, cu["x"] + 13, cu["y"] + 13)
        x, y, width, height = {part.kind: part.box for part in report.sections}.get(
            "TU"
        ) or report.sections[0].box
        for shift in (0, 1):
            final = sample_grids(scene, report, shift)[-1].values
            assert np.array_equal(
                final,
                tabled[shift][
                    y >> shift : (y + height) >> shift, x >> shift : (x + width) >> shift
                ],
            )


def test_a_reference_to_the_picture_itself_is_a_block_vector(file):
    parsed = file.decode(1).parsed
    own = Reference(parsed.coded.poc, True, 1)
    copying = replace(parsed, slices=[replace(parsed.slices[0], reference_lists=((own,),))])
    (lines,) = draw_overlays(["bv"], copying, file.standard).lines
    assert np.array_equal(lines.segments, drawn(file, 1, "mv_l0").lines[0].segments)
    assert not draw_overlays(["mv_l0"], copying, file.standard).lines
    assert len(drawn(file, 1, "bv").lines[0].segments) == 0


def test_a_palette_and_its_index_map(file):
    """x265 writes no palettes, so the first CU is given one of two entries, and an escape."""
    decoded = file.decode(0)
    tables = decoded.parsed.tables
    cus, blocks, levels = (
        tables.cus.copy(),
        tables.residuals[:3].copy(),
        tables.coefficients[:5].copy(),
    )
    cus[["palette", "palette_size", "first_residual", "residual_count"]][0] = (1, 2, 0, 3)
    kinds = map(RESIDUAL_KINDS.index, ("palette", "palette indices", "palette escapes"))
    blocks[["kind", "component", "first_coefficient", "coefficient_count"]] = list(
        zip(kinds, (1, 0, 0), (0, 2, 4), (2, 2, 1), strict=True)
    )
    levels[["x", "y", "level"]] = [(0, 0, 90), (1, 0, 200), (3, 1, 1), (4, 2, 2), (4, 2, 17)]
    parsed = replace(
        decoded.parsed, tables=replace(tables, cus=cus, residuals=blocks, coefficients=levels)
    )
    scene = Scene(file, replace(decoded, parsed=parsed))
    palette, indices, escapes = (grid.values for grid in coefficient_grids(scene, (0, 0), 0))
    assert palette.tolist() == [[0, 90, 0], [0, 200, 0]]
    assert (indices[1, 3], indices[2, 4], indices.sum(), escapes[2, 4]) == (1, 2, 3, 17)
    assert np.array_equal(draw_scene(["palette"], scene).fill.rgba[..., 3] > 0, tables.cu_at == 0)
