"""The ranking of a block's alternatives, of which the user picks one to look at."""

import numpy as np
from PySide6.QtCore import QObject

from analyzer.explain.what_if import Alternative, Ranking
from analyzer.explain.wording import reference_text
from analyzer.ui.why.cost_bars import CostBars
from analyzer.ui.why.figure import grey_image, grey_range, signed_image
from analyzer.ui.why.page import Page, paragraph
from analyzer.ui.why.polar import PolarPlot, colour_of, figures_of, tip_of
from analyzer.ui.why.ranking_table import RankingTable
from analyzer.ui.why.tiles import Tile, Tiles

MODE_COLUMNS, CANDIDATE_COLUMNS = 7, 4  # of the gallery


class WhatIf(QObject):
    """Fills a page, and goes with what it has put there."""

    def __init__(self, page: Page, ranking: Ranking, bit_depth: int) -> None:
        super().__init__(page.widget())
        self._ranking, alternatives = ranking, ranking.alternatives
        predictions = [each.prediction for each in alternatives]
        self._span = grey_range([ranking.target, *predictions], bit_depth)
        self._peak = int(np.abs(np.array(predictions, int) - ranking.target).max())
        is_intra = any(each.direction for each in alternatives)
        self.plot = PolarPlot(ranking) if is_intra else CostBars(ranking)
        self.name, self.figures = paragraph("", bold=True), paragraph("", faint=True)
        self.comparison = Tiles("Comparison", self._compared(ranking.chosen), 3)
        columns = MODE_COLUMNS if is_intra else CANDIDATE_COLUMNS
        self.gallery = Tiles("Predictions", [self._thumbnail(e) for e in alternatives], columns)
        self.table = RankingTable(ranking)

        page.add(paragraph(ranking.verdict, bold=True))
        page.add_text([f"Estimated: SATD + √λ × bits, λ = {ranking.lagrangian:.1f}"], True)
        for widget in (self.plot, self.comparison, self.name, self.figures):
            page.add(widget)
        page.add_heading("Every prediction, best first")
        page.add(self.gallery)
        page.add(self.table)
        low, high = max(self._span[0], 0), min(self._span[1], (1 << bit_depth) - 1)
        page.add_text([ranking.method, f"The contrast is stretched to luma {low} to {high}."], True)
        for signal in (self.plot.picked, self.gallery.picked, self.table.chosen):
            signal.connect(self.select)
        self.select(next(place for place, each in enumerate(alternatives) if each.chosen))

    def select(self, place: int) -> None:
        each = self._ranking.alternatives[place]
        self.plot.select(place)
        self.gallery.select(place)
        self.table.select(place)
        self.comparison.show_tiles(self._compared(each))
        self.name.setText(f"{each.option.name}: rank {each.rank}" + ", chosen" * each.chosen)
        lines = [figures_of(each), *map(reference_text, each.option.references)]
        if each.option.samples:
            lines.append(f"Smoothing of the reference samples: {each.option.samples.smoothing}")
        self.figures.setText("\n".join(lines))

    def _thumbnail(self, each: Alternative) -> Tile:
        name = each.option.name.removeprefix("as ").partition(":")[0]
        caption = str(each.number) if each.mode_name else name
        return Tile(grey_image(each.prediction, self._span), caption, tip_of(each), colour_of(each))

    def _compared(self, each: Alternative) -> list[Tile]:
        target, against = self._ranking.target, self._ranking.against
        error = target - each.prediction
        tip = f"From {error.min()} (blue is negative) to {error.max()}"
        return [
            Tile(grey_image(target, self._span), against.split()[0], f"Luma of the {against}"),
            Tile(
                grey_image(each.prediction, self._span), "prediction", tip_of(each), colour_of(each)
            ),
            Tile(signed_image(error, self._peak), "difference", tip),
        ]
