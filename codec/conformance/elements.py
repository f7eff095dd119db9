"""A header tree as the rules read it."""

from collections import defaultdict
from collections.abc import Iterator

from codec.conformance.findings import Finding, Severity, outside
from codec.header_tree import Node, Origin


class Elements:
    """The nodes below a tree's root or a branch, by name."""

    def __init__(self, branch: Node, offset: int) -> None:
        self.branch, self.offset = branch, offset
        self._nodes: dict[str, list[Node]] = defaultdict(list)
        for node in branch.walk():
            self._nodes[node.name].append(node)

    def __contains__(self, name: str) -> bool:
        return bool(self.values(name))

    def __getitem__(self, name: str) -> int:
        """The first value; 0 for an element that is absent."""
        return next(iter(self.values(name)), 0)

    def values(self, name: str) -> list[int]:
        return [node.value for node in self._nodes.get(name, ()) if node.value is not None]

    def last(self, name: str) -> int:
        return (self.values(name) or [0])[-1]

    def branches(self, name: str) -> list["Elements"]:
        nodes = self._nodes.get(name, ())
        return [Elements(node, self.offset) for node in nodes if node.origin == Origin.STRUCTURE]

    def outside(
        self,
        rule: str,
        name: str,
        low: float,
        high: float,
        why: str = "",
        severity: Severity = Severity.ERROR,
    ) -> Iterator[Finding]:
        """A finding for each time that the element is read with a value out of this range."""
        for node in self._nodes.get(name, ()):
            if node.origin == Origin.READ and node.value is not None:
                yield from outside(
                    rule, node.label, node.value, low, high, self.offset, why, severity
                )
