"""The elements that bits of a NAL unit belong to."""

from typing import NamedTuple

import numpy as np

from analyzer.scene import Scene
from codec.header_tree import HeaderTree, Node, Origin


def payload_bit(tree: HeaderTree, stored_bit: int) -> int | None:
    """With emulation prevention removed; None for a bit of such a byte."""
    before = int(np.searchsorted(tree.escapes, stored_bit >> 3))
    return None if stored_bit >> 3 in tree.escapes[before : before + 1] else stored_bit - 8 * before


def stored_range(tree: HeaderTree, start: float, bits: float) -> range:
    """The whole bits that a stretch of the payload touches, in the unit as it is stored."""
    first, end = int(start), int(np.ceil(start + bits))
    return tree.stored_bits(Node("", (), Origin.READ, None, first, end - first))


def nodes_over(tree: HeaderTree, bits: range) -> list[Node]:
    """The elements that were read from any of these bits of the payload."""
    return [
        node
        for node in tree.root.walk()
        if node.origin == Origin.READ
        and not any(child.origin == Origin.READ for child in node.children)
        and max(node.position, bits.start) < min(node.position + node.bits, bits.stop)
    ]


class DataElement(NamedTuple):
    name: str
    value: int
    position: float
    bits: float
    sample: tuple[int, int]  # the corner of its block


def data_elements_over(scene: Scene, offset: int, bits: range) -> list[DataElement]:
    """The slice data elements whose cost lies in these bits of the unit at `offset`."""
    slices = [number for number, part in enumerate(scene.parsed.slices) if part.offset == offset]
    if not slices:
        return []
    trace = scene.trace
    rows = trace.elements
    near = (rows["position"] < bits.stop) & (rows["position"] + rows["bits"] > bits.start)
    found = rows[near & (rows["slice"] == slices[0])]
    return [
        DataElement(trace.names[element][0], value, position, cost, (x, y))
        for element, value, position, cost, x, y in found[
            ["element", "value", "position", "bits", "x", "y"]
        ].tolist()
    ]
