"""The header reader that also makes a tree. The decoder runs the same reading code without it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from codec.bytestream import NalUnit, remove_emulation_prevention
from codec.errors import Problem, StreamError
from codec.header_tree import HeaderTree, Node, Origin
from codec.meanings import Meanings, hex_bytes, meaning_of
from codec.syntax import Field, Subscripts, SyntaxReader, UnreadableError


def read_tree(
    unit: NalUnit, name: str, meanings: Meanings, read: Callable[[SyntaxReader], object]
) -> HeaderTree:
    """Runs `read` over the unit. What it leaves, at a fault or not, is a node called unparsed."""
    stored = unit.read()
    r = _TreeReader(remove_emulation_prevention(stored), name, meanings)
    try:
        read(r)
    except StreamError as error:
        r.tolerate(error)
    r.pass_over("unparsed", r.bits_left)
    problems = [Problem.from_error(error, name, unit.offset) for error in r.faults]
    return HeaderTree(r.root, stored, problems)


class _TreeReader(SyntaxReader):
    def __init__(self, data: bytes, name: str, meanings: Meanings) -> None:
        super().__init__(data)
        self.explains = True
        self.root = self._branch = self._latest = Node(
            name, (), Origin.STRUCTURE, None, 0, self.size
        )
        self._meanings = meanings
        self._marked: StreamError | None = None
        self._by_name: dict[str | None, Node] = {}  # the latest of each

    def infer(self, name: str, value: int, at: Subscripts = ()) -> int:
        self._add(name, at, Origin.INFERRED, value)
        return value

    def derive(self, name: str, value: int | None, meaning: str = "", at: Subscripts = ()) -> None:
        node = self._add(name, at, Origin.DERIVED, value)
        node.meaning = meaning or node.meaning

    def explain(self, meaning: str) -> None:
        self._latest.meaning = meaning

    def summarise(self, meaning: str) -> None:
        self._branch.meaning = meaning

    @contextmanager
    def structure(self, name: str, at: Subscripts = ()) -> Iterator[None]:
        parent = self._branch
        branch = self._branch = self._add(name, at, Origin.STRUCTURE, None)
        try:
            yield
        except StreamError as error:
            self._mark(error)
            raise
        finally:
            branch.bits = self.position - branch.position
            self._branch = parent

    def tolerate(self, error: StreamError) -> None:
        super().tolerate(error)
        self._mark(error)

    def _mark(self, error: StreamError) -> None:
        """Puts the fault on its element, or on a row of its own where reading stopped."""
        if error is self._marked:
            return
        self._marked = error
        node = None if isinstance(error, UnreadableError) else self._by_name.get(error.element)
        node = node or self._add(error.element or "fault", (), Origin.READ, None)
        node.fault = str(error)

    def _keep(self, field: Field) -> None:
        node = self._add(field.name, field.at, Origin.READ, field.value)
        node.bits = field.bits
        if field.value is None:
            if (field.position | field.bits) % 8 == 0:
                first = field.position >> 3
                node.meaning = hex_bytes(self.data[first : first + (field.bits >> 3)])
            elif field.bits <= 64:
                node.meaning = f"{self.peek(field.bits):0{field.bits}b}"

    def _add(self, name: str, at: Subscripts, origin: Origin, value: int | None) -> Node:
        meaning = "" if value is None else meaning_of(name, value, self._meanings)
        self._latest = Node(name, at, origin, value, self.position, meaning=meaning)
        self._by_name[name] = self._latest
        self._branch.children.append(self._latest)
        return self._latest
