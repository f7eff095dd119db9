"""A stream's errors and doubts, gathered into few lines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from analyzer.text import counted
from codec.errors import Problem

MAX_ERRORS_SHOWN = 20


class Faults:
    """Pictures may come in any order. What many of them share takes one line."""

    def __init__(self) -> None:
        # By message: the picture, the place among that picture's problems, and the problem.
        self.errors: dict[str, list[tuple[int, int, Problem]]] = defaultdict(list)
        self._caveats: dict[str, list[int]] = defaultdict(list)

    def add(self, picture: int, problems: Iterable[Problem], caveats: Iterable[str] = ()) -> None:
        for place, problem in enumerate(problems):
            self.errors[problem.message].append((picture, place, problem))
        for caveat in caveats:
            self._caveats[caveat].append(picture)

    def lines(self) -> Iterator[str]:
        kinds = sorted(map(sorted, self.errors.values()))
        for alike in kinds[:MAX_ERRORS_SHOWN]:
            yield _line(str(alike[0][2]), [picture for picture, _, _ in alike])
        if more := sum(map(len, kinds[MAX_ERRORS_SHOWN:])):
            yield f"and {counted(more, 'more error')}; `bitloupe check` lists them"
        for pictures, caveat in sorted(
            (sorted(each), text) for text, each in self._caveats.items()
        ):
            yield _line(f"note: {caveat}", pictures)


def _line(text: str, pictures: Sequence[int]) -> str:
    others = f" (likewise {len(pictures) - 1} more, up to {pictures[-1]})" * (len(pictures) > 1)
    return f"picture {pictures[0]}: {text}{others}"
