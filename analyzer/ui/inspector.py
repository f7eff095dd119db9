"""The selected block's values, and its bits by syntax element."""

from analyzer.inspection import BlockReport, ElementCost
from analyzer.ui.tables import Tree

SHOWN_VALUES = 48
NESTING = ("CTU", "CU", "PU", "TU")


class BlockValues(Tree):
    def __init__(self) -> None:
        super().__init__(["Property", "Value"])
        self.setHeaderHidden(True)
        self.show_block(None, selected=False)

    def show_block(self, block: BlockReport | None, selected: bool) -> None:
        self.clear()
        if not block:
            self.add_hint("No block was decoded here." if selected else "Click a block.")
            return
        for section in sorted(block.sections, key=lambda section: NESTING.index(section.kind)):
            heading = self.add_heading([section.kind, section.place])
            for name, value in section.values.items():
                self.add([name, value], heading)
        self.fit_columns()


class BlockBits(Tree):
    def __init__(self) -> None:
        super().__init__(["Element", "Bits", "Count", "Values"], numbers=(1, 2))

    def show_block(self, block: BlockReport | None) -> None:
        self.clear()
        if block:
            self._add("This CU", block.cu_elements)
            self._add("Its CTU, outside any CU", block.ctu_elements)
            self.fit_columns()

    def _add(self, title: str, costs: list[ElementCost]) -> None:
        heading = self.add_heading([title, f"{sum(cost.bits for cost in costs):.2f}"])
        for cost in costs:
            values = " ".join(map(str, cost.values[:SHOWN_VALUES]))
            values += " …" * (len(cost.values) > SHOWN_VALUES)
            self.add([cost.name, f"{cost.bits:.2f}", str(len(cost.values)), values], heading)
