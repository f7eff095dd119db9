"""Overlay geometry, without Qt. The window and `bitloupe render` paint the same drawings."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import partial

from analyzer.overlays import element_heat, filters, heat, outlines, prediction, regret, sao, tools
from analyzer.overlays.drawing import Drawing, LegendEntry
from analyzer.scene import Scene
from codec.picture import ParsedPicture
from codec.standard import Standard


@dataclass(frozen=True, slots=True)
class Overlay:
    name: str
    title: str
    key: str
    description: str
    draw: Callable[[ParsedPicture, Standard], Drawing] | None = None  # from the tables alone
    draw_scene: Callable[[Scene], Drawing] | None = None  # preferred, where there is a scene
    applies: Callable[[ParsedPicture], bool] | None = None  # for a tool that not every stream has
    slow: bool = False  # the window shows the picture first, and this when it is ready


OVERLAYS = {
    overlay.name: overlay
    for overlay in (
        Overlay("ctu", "CTU", "1", "Coding tree unit outlines", outlines.ctus),
        Overlay("cu", "CU", "2", "Coding unit outlines", outlines.cus),
        Overlay("pu", "PU", "3", "Prediction unit outlines", outlines.pus),
        Overlay("tu", "TU", "4", "Transform unit outlines", outlines.tus),
        Overlay("mode", "Mode", "M", "Intra, inter or skip", prediction.modes),
        Overlay("intra", "Intra", "I", "Luma intra directions", prediction.intra_directions),
        Overlay("mv_l0", "MV L0", "V", "List 0 motion vectors", partial(prediction.vectors, 0)),
        Overlay("mv_l1", "MV L1", "W", "List 1 motion vectors", partial(prediction.vectors, 1)),
        Overlay("field", "Field", "F", "Field macroblocks", tools.fields, applies=tools.has_fields),
        Overlay(
            "layers",
            "Layers",
            "Y",
            "Prediction across layers",
            tools.across_layers,
            applies=tools.has_lower_layers,
        ),
        Overlay(
            "palette", "Palette", "P", "Palette blocks", tools.palettes, applies=tools.has_palettes
        ),
        Overlay(
            "bv", "BV", "K", "Block vectors", tools.block_vectors, applies=tools.has_block_copies
        ),
        Overlay("deblock", "Deblock", "D", "Deblocked edges", draw_scene=filters.deblocking),
        Overlay(
            "sao", "SAO", "S", "SAO type and class", sao.sao, sao.of_shown_component, sao.exists
        ),
        Overlay(
            "sao_changes",
            "SAO±",
            "A",
            "Samples that SAO changed",
            None,
            filters.sao_changes,
            sao.exists,
        ),
        Overlay("qp", "QP", "Q", "Luma QP of each coding unit", heat.qp),
        Overlay("bits", "Bits", "B", "Bits of each coding unit", heat.bits, element_heat.bits),
        Overlay(
            "regret",
            "Regret",
            "R",
            "Regret: the cost above the best choice",
            draw_scene=regret.regret,
            slow=True,
        ),
        Overlay("slices", "Slices", "5", "Slice borders", outlines.slices),
        Overlay("tiles", "Tiles", "6", "Tile borders", outlines.tiles),
    )
}
ALIASES = {"mv": ("mv_l0", "mv_l1")}


def quick_ones(names: Iterable[str]) -> frozenset[str]:
    return frozenset(name for name in names if name in OVERLAYS and not OVERLAYS[name].slow)


def draw_overlays(names: Collection[str], parsed: ParsedPicture, standard: Standard) -> Drawing:
    """Those of the named overlays that the tables alone can give."""
    chosen = [overlay for overlay in OVERLAYS.values() if overlay.name in names]
    return _combine(parsed, [(o.title, o.draw(parsed, standard)) for o in chosen if o.draw])


def draw_scene(names: Collection[str], scene: Scene) -> Drawing:
    chosen = [overlay for overlay in OVERLAYS.values() if overlay.name in names]
    return _combine(scene.parsed, [(overlay.title, _drawn(overlay, scene)) for overlay in chosen])


def _drawn(overlay: Overlay, scene: Scene) -> Drawing:
    if overlay.draw_scene:
        return scene.keep(overlay.name, partial(overlay.draw_scene, scene))
    assert overlay.draw
    return scene.keep(overlay.name, partial(overlay.draw, scene.parsed, scene.standard))


def _combine(parsed: ParsedPicture, parts: list[tuple[str, Drawing]]) -> Drawing:
    """Undecoded CTUs are always marked, so that their grey is never taken for content."""
    drawing = outlines.undecoded(parsed)
    # Fills blended together would show colours that are in no legend, so only the last is painted.
    drawing.fill = next((part.fill for _, part in reversed(parts) if part.fill), None)
    for title, part in parts:
        is_covered = part.fill and part.fill is not drawing.fill
        drawing.legend += [LegendEntry(f"{title}: as text only")] if is_covered else part.legend
        drawing.lines += part.lines
        drawing.labels += part.labels
        drawing.greys |= part.greys
    drawing.lines.sort(key=lambda lines: lines.level)
    stacked = [labels for labels in drawing.labels if labels.stacks]
    drawing.labels = [labels for labels in drawing.labels if not labels.stacks] + [
        replace(labels, line=line, line_count=len(stacked)) for line, labels in enumerate(stacked)
    ]
    return drawing
