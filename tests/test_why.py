"""The Why panel."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from analyzer.ui.why.figure import Figure
from analyzer.ui.why.panel import HINT, PAGES, WhyPanel
from tests.workbench import LEFT

pytest_plugins = ["tests.workbench"]


@pytest.fixture
def why(window, settle):
    panel = window.panel(WhyPanel)
    window.workspace.reveal(panel)
    settle()
    return panel


def words(panel):
    return " ".join(label.text() for label in panel.page.widget().findChildren(QLabel))


def test_an_intra_block_its_alternatives_and_lambda(qtbot, window, why, settle):
    assert words(why) == HINT
    window.session.select(position=(200, 120))
    settle()
    ranking, view = why.subject.explanation.ranking, why.what_if
    assert ranking.verdict in words(why) and "is an estimate" in words(why)
    assert view.name.text().endswith("chosen") and view.table.topLevelItemCount() == 35
    qtbot.mouseClick(view.plot, LEFT, pos=view.plot.tip(34, 1).toPoint())
    assert view.name.text().startswith(ranking.alternatives[34].option.name)
    qtbot.mouseClick(view.gallery, LEFT, pos=view.gallery.cell(0).center().toPoint())
    assert view.name.text().startswith(f"{ranking.alternatives[0].option.name}: rank 1")
    view.table.header().sectionClicked.emit(1)
    errors = [int(view.table.topLevelItem(row).text(1)) for row in range(35)]
    assert errors == sorted(abs(ranking.target - e.prediction).sum() for e in ranking.alternatives)
    assert view.table.currentItem().text(0) == ranking.alternatives[0].option.name

    for text, expected in (("900", 900), ("lots", 900), ("", ranking.lagrangian)):
        why.lagrangian.setFocus()
        why.lagrangian.setText(text)
        qtbot.keyClick(why.lagrangian, Qt.Key.Key_Return)
        assert ("must be a number" in window.error.text()) == (text == "lots")
        settle()
        assert why.subject.explanation.ranking.lagrangian == expected


def test_each_page_is_drawn_and_has_tips(qtbot, window, why, settle):
    for picture, position, headings in (
        (0, (200, 120), ("best first", "Reference samples", "Residual Y", "Deblocking")),
        (2, (262, 150), ("as coded", "Vector predictors for L1", "no coefficients", "SAO")),
    ):
        window.session.select(picture=picture, position=position)
        settle()
        check_pages(qtbot, why, headings)


def check_pages(qtbot, why, headings):
    tips = []
    for place, heading in enumerate(headings):
        why.tabs.setCurrentIndex(place)
        qtbot.wait(1)
        assert heading in words(why)
        for figure in why.page.widget().findChildren(Figure):
            image = figure.grab().toImage()
            points = [figure.rect().toRectF().bottomRight() * (step / 16) for step in range(1, 16)]
            assert len({image.pixel(x, y) for x in range(0, 200, 3) for y in range(0, 40, 3)}) > 1
            tips += [figure.describe(p) for p in map(figure.part_at, points) if p is not None]
    assert len(set(tips)) > 5 and all(tips)


def test_the_reference_block_is_one_click_away_and_so_is_the_way_back(qtbot, window, why, settle):
    window.session.select(picture=2, position=(262, 150))
    settle()
    why.tabs.setCurrentIndex(PAGES.index("Prediction"))
    subject, place = why.subject, why.subject.references[1]
    assert place.area == (256 - 2.5, 128 - 0.25, 32, 32)
    why.page.findChildren(QPushButton)[1].click()
    settle()
    assert window.session.selection.picture == 1 and why.subject is subject
    window.canvas.reveal((256, 128, 32, 32), 2)
    left = window.canvas.to_screen().map(253.5, 136.0)
    colour = window.canvas.grab().toImage().pixelColor(round(left[0]), round(left[1]))
    assert colour.red() > 200 and colour.green() > 200 and colour.blue() < 100
    qtbot.mouseClick(why.back, LEFT)
    settle()
    selection = window.session.selection
    assert (selection.picture, selection.position) == (2, (262, 150)) and why.back.isHidden()


def test_neighbours_are_marked_only_while_the_panel_is_in_sight(window, why, settle):
    window.session.select(position=(200, 120))
    settle()
    marked = window.canvas.grab().toImage()
    window.workspace.docks[why].hide()
    assert window.canvas.grab().toImage() != marked
    window.workspace.reveal(why)
    settle()
    assert window.canvas.grab().toImage() == marked
