"""What the window is made of, beside its shell."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from analyzer.ui.compare.panel import ComparePanel
from analyzer.ui.panel import Panel
from analyzer.ui.panels.block import BlockPanel
from analyzer.ui.panels.buffer import BufferPanel
from analyzer.ui.panels.problems import ProblemsPanel
from analyzer.ui.panels.references import ReferencesPanel
from analyzer.ui.panels.statistics import StatisticsPanel
from analyzer.ui.panels.stream import StreamPanel
from analyzer.ui.panels.syntax import SyntaxPanel
from analyzer.ui.panels.units import UnitsPanel
from analyzer.ui.shell.sources import Sources
from analyzer.ui.timeline.panel import TimelinePanel
from analyzer.ui.why.panel import WhyPanel

if TYPE_CHECKING:
    from analyzer.ui.main_window import MainWindow

# Within an area, panels stand in this order.
PANELS: tuple[Callable[["MainWindow"], Panel], ...] = (
    TimelinePanel,
    UnitsPanel,
    SyntaxPanel,
    BlockPanel,
    WhyPanel,
    StatisticsPanel,
    ReferencesPanel,
    StreamPanel,
    ProblemsPanel,
    BufferPanel,
    ComparePanel,
)
# Each is called with the window, to add actions, controls or companion views.
EXTENSIONS: tuple[Callable[["MainWindow"], object], ...] = (Sources,)
