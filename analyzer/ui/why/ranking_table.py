"""The figures of each alternative."""

from operator import attrgetter

from PySide6.QtCore import Qt

from analyzer.explain.what_if import Ranking
from analyzer.ui.tables import Tree

# Each heading, with what a click on it sorts by.
COLUMNS = {"option": "number", "SAD": "sad", "SATD": "satd", "bits": "bits", "cost": "cost"}


class RankingTable(Tree):
    """It is as tall as its rows, since the page scrolls. `chosen` gives a place in the ranking."""

    def __init__(self, ranking: Ranking) -> None:
        super().__init__(list(COLUMNS), numbers=range(1, len(COLUMNS)))
        self._alternatives, self._selected = ranking.alternatives, 0
        self._order = list(range(len(self._alternatives)))
        self.sort_by(len(COLUMNS) - 1)
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(header.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, header.ResizeMode.Stretch)
        header.setSectionsClickable(True)
        header.sectionClicked.connect(self.sort_by)
        header.setToolTip("Click a heading to rank by it")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        rows = len(self._order) * self.sizeHintForRow(0)
        self.setFixedHeight(header.sizeHint().height() + rows + 4)

    def sort_by(self, column: int) -> None:
        figure = attrgetter(list(COLUMNS.values())[column])
        self._order.sort(key=lambda place: (figure(self._alternatives[place]), place))
        self.clear()
        for place in self._order:
            each = self._alternatives[place]
            texts = [each.option.name, str(each.sad), str(each.satd)]
            texts += [f"{each.bits:.1f}", f"{each.cost:.1f}"]
            self.add_heading(texts, place) if each.chosen else self.add(texts, payload=place)
        self.select(self._selected)

    def select(self, place: int) -> None:
        self._selected = place
        if item := self.topLevelItem(self._order.index(place)):
            self.show_current(item)
