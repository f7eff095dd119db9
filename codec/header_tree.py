"""What a NAL unit is and what it holds, in terms that hold for any standard."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from codec.bytestream import NalUnit
from codec.errors import Problem
from codec.syntax import Subscripts, subscripted


class UnitKind(StrEnum):
    SLICE = "slice"
    PARAMETER_SET = "parameter set"
    SEI = "SEI"
    OTHER = "other"  # delimiters, filler, ends of sequences
    UNKNOWN = "unknown"  # reserved and unspecified types, and units without a readable header


@dataclass(frozen=True, slots=True)
class UnitInfo:
    """What the index knows of a unit; nothing is read to tell it."""

    unit: NalUnit
    type: int  # nal_unit_type, or -1 if the header cannot be read
    name: str  # of the type
    kind: UnitKind
    layer: int = 0
    temporal_id: int = 0
    detail: str = ""  # a few words: "P slice at CTU 0", "SPS 1", "picture hash"
    messages: tuple[str, ...] = ()  # the titles of its SEI messages


class Origin(StrEnum):
    STRUCTURE = "structure"  # a branch; its bits are those of its children
    READ = "read"
    INFERRED = "inferred"  # an absent element, with the value that the standard gives it
    DERIVED = "derived"  # a variable


@dataclass(slots=True, eq=False)
class Node:
    """A row of the tree. `meaning` may hold text from the stream."""

    name: str
    at: Subscripts
    origin: Origin
    value: int | None  # None for a branch, a run of bytes, and a variable that is no number
    position: int  # in bits from the NAL unit header's start, emulation prevention removed
    bits: int = 0
    meaning: str = ""
    fault: str = ""  # what is wrong with it
    children: list["Node"] = field(default_factory=list)

    @property
    def label(self) -> str:
        return subscripted(self.name, self.at)

    def walk(self) -> Iterator["Node"]:
        """Itself and all below it, in the order of reading."""
        yield self
        for child in self.children:
            yield from child.walk()

    def find(self, name: str) -> list["Node"]:
        return [node for node in self.walk() if node.name == name]

    def value_of(self, name: str, *at: int) -> int | None:
        """Of the first node with this name, and with these subscripts if any are given."""
        nodes = (node for node in self.walk() if node.name == name and node.at[: len(at)] == at)
        return next((node.value for node in nodes), None)


@dataclass(frozen=True)
class HeaderTree:
    """One NAL unit. The nodes that were read cover each of its bits once, even after a fault."""

    root: Node
    stored: bytes  # the unit as it is in the file
    problems: list[Problem]

    def rows(self) -> Iterator[tuple[tuple[Node, ...], Node]]:
        """Each node below the root, with the branches between the root and it."""

        def below(node: Node, path: tuple[Node, ...]) -> Iterator[tuple[tuple[Node, ...], Node]]:
            for child in node.children:
                yield path, child
                yield from below(child, (*path, child))

        return below(self.root, ())

    def stored_bits(self, node: Node) -> range:
        """Where a node lies in `stored`, with any emulation prevention bytes inside it."""
        first, last = (
            bit + 8 * bisect_right(self._bytes_after_escapes, bit >> 3)
            for bit in (node.position, node.position + node.bits - 1)
        )
        return range(first, last + 1 if node.bits else first)

    @cached_property
    def escapes(self) -> list[int]:
        """The places of the emulation prevention bytes in `stored`."""
        return [found.end() - 1 for found in re.finditer(b"\0\0\3", self.stored)]

    @cached_property
    def _bytes_after_escapes(self) -> list[int]:
        return [place - earlier for earlier, place in enumerate(self.escapes)]
