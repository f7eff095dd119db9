"""An explanation as lines for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from numpy.typing import NDArray

from analyzer.cli.text_table import table_lines
from analyzer.explain import wording
from analyzer.explain.block import Explanation
from analyzer.explain.filters import Sao
from analyzer.explain.residual import CodedResidual
from analyzer.explain.what_if import Alternative, Ranking
from codec.explanations import Derivation, ReferenceSamples
from codec.picture import CodedPicture

WIDTH, INDENT = 100, "  "
LARGEST_GRID = 16  # larger blocks of samples are left to --json and the window
SPELLINGS = {
    "λ": "lambda",
    "√": "sqrt ",
    "\N{GREEK SMALL LETTER ALPHA}": "alpha",
    "β": "beta",
    "≥": ">=",
    "×": "x",
    "–": "-",
    "°": " degrees",
}


def spelled_for(encoding: str, text: str) -> str:
    """Symbols that an output cannot hold are written out."""
    lacking = {ord(c): word for c, word in SPELLINGS.items() if not c.encode(encoding, "ignore")}
    return text.translate(lacking).encode(encoding, "backslashreplace").decode(encoding)


def explanation_lines(picture: CodedPicture, explanation: Explanation | None) -> Iterator[str]:
    place = f"Picture {picture.number}, POC {picture.poc}"
    if not explanation:
        yield from (place, wording.NOT_DECODED)
        return
    yield f"{place}, block {explanation.title}"
    yield from _sentences(explanation.notes)
    if not explanation.prediction:
        yield from _section("Prediction", _unpredicted(explanation))
    for derivation in explanation.prediction.derivations if explanation.prediction else ():
        yield from _section(derivation.title, _derivation(derivation))
    if ranking := explanation.ranking:
        if samples := ranking.chosen.option.samples:
            yield from _section(wording.samples_title(samples), _reference_samples(samples))
        yield from _section("Prediction", _prediction(ranking.chosen, picture))
        yield from _section("What if", _ranking(ranking))
    yield from _section(explanation.qp.title, _derivation(explanation.qp))
    for residual in explanation.residuals:
        yield from _section(f"Residual {residual.title}", _residual(residual))
    if not explanation.residuals:
        yield from _section("Residual", [wording.NO_RESIDUAL])
    yield from _section("Deblocking", _edges(explanation))
    if explanation.sao:
        yield from _section("SAO", _sao(explanation.sao))


def _section(title: str, lines: Iterable[str]) -> Iterator[str]:
    yield from ("", title)
    yield from (INDENT + line for line in lines)


def _sentences(sentences: Iterable[str]) -> Iterator[str]:
    for sentence in sentences:
        yield from textwrap.wrap(sentence, WIDTH - len(INDENT))


def _derivation(derivation: Derivation) -> Iterator[str]:
    rows = [
        {
            "mark": "*" * (each.index is not None and each.index == derivation.chosen),
            "index": each.index,
            "source": each.source,
            "at": each.position and "{},{}".format(*each.position),
            "value": each.value,
            "note": "dropped: " * each.dropped + each.note,
        }
        for each in derivation.candidates
    ]
    titles = {
        "mark": "",
        "index": "#:d",
        "source": "From",
        "at": "At",
        "value": "Value",
        "note": "",
    }
    used = {key: title for key, title in titles.items() if any(r[key] or r[key] == 0 for r in rows)}
    yield from table_lines(rows, **used) if rows else ()
    yield from _sentences(derivation.steps)


def _reference_samples(samples: ReferenceSamples) -> Iterator[str]:
    yield from _sentences(samples.steps)
    x, y = samples.offsets.T
    sides = {"left, upwards": y >= 0, "corner": (x < 0) & (y < 0), "above": x >= 0}
    stages = {"As gathered, with substitutes in brackets:": samples.values}
    stages |= {"After smoothing:": samples.used} if samples.smoothing != "none" else {}
    for title, values in stages.items():
        yield title
        for name, side in sides.items():
            pairs = zip(values[side].tolist(), samples.available[side].tolist(), strict=True)
            text = " ".join(f"{value}" if is_real else f"({value})" for value, is_real in pairs)
            label = f"{INDENT}{name:15}"
            yield from textwrap.wrap(
                text, WIDTH - len(INDENT), initial_indent=label, subsequent_indent=" " * len(label)
            )


def _grid(title: str, values: NDArray[Any]) -> Iterator[str]:
    if values.shape[1] > LARGEST_GRID:
        yield f"{title}: from {values.min()} to {values.max()}; --json has them all."
        return
    yield f"{title}:"
    width = max(len(str(values.min())), len(str(values.max())))
    yield from (INDENT + " ".join(f"{v:{width}}" for v in row) for row in values.tolist())


def _unpredicted(explanation: Explanation) -> Iterator[str]:
    yield from _sentences([wording.unpredicted_text(explanation)])
    for grid in explanation.palette:
        yield from _grid(grid.title, grid.values)


def _prediction(chosen: Alternative, picture: CodedPicture) -> Iterator[str]:
    references = chosen.option.references
    yield from _sentences(wording.reference_text(each, picture) for each in references)
    yield from _grid("Luma samples", chosen.prediction)


def _ranking(ranking: Ranking) -> Iterator[str]:
    yield from _sentences([ranking.verdict, ranking.method])
    figures = {"satd": "SATD:d", "bits": "Bits:.2f", "cost": "Cost:.1f"}
    figures |= {"sad": "SAD:d", "sad_rank": "By SAD:d"}
    rows = (
        {"mark": "*" * each.chosen, "rank": each.rank, "name": each.option.name}
        | {name: getattr(each, name) for name in figures}
        for each in ranking.alternatives
    )
    yield from table_lines(rows, mark="", rank="Rank:d", name="Option", **figures)


def _residual(residual: CodedResidual) -> Iterator[str]:
    yield from _sentences(residual.steps)
    rows, columns = residual.levels.nonzero()
    corner = (slice(rows.max(initial=0) + 1), slice(columns.max(initial=0) + 1))
    is_whole = residual.levels[corner].shape == residual.levels.shape
    yield from _grid("Levels" + " (the rest is zero)" * (not is_whole), residual.levels[corner])
    yield from _grid("Dequantised", residual.dequantised[corner])
    yield from _grid("Residual", residual.samples)


def _edges(explanation: Explanation) -> Iterator[str]:
    yield from _sentences([wording.edges_text(explanation)])
    for title, lines in wording.edge_paragraphs(explanation.edges):
        yield title
        yield from (INDENT + line for line in lines)


def _sao(sao: Sao) -> Iterator[str]:
    yield sao.origin
    for component in sao.components if sao.bits else ():
        yield component.title
        for each in component.categories:
            share = f"{each.samples} of {component.samples} samples"
            yield f"{INDENT}{each.name:20} {each.offset:+4} on {share}"
