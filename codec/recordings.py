"""What a pass gives when it is run again with a recorder attached."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.picture import Planes, RecordedElement, Rows
from codec.tally import ElementNames

BYPASS_BIN, TERMINATING_BIN = -1, -2  # in the `context` column of bins

# The names of the enums in tables.pxd, by value.
EDGE_REASONS = (
    "a block is intra",
    "a block has luma coefficients",
    "the reference pictures, or the number of vectors, differ",
    "the vectors differ by a sample or more",
    "the prediction is the same on both sides",
    "a field macroblock meets a frame macroblock",
)
EDGE_FILTERS = ("none", "normal", "strong")


@dataclass(frozen=True, slots=True)
class Trace:
    """Slice data in the order it was read. The rows are structs of ledger.pxd.

    A position counts bits from the start of the slice's NAL unit, emulation prevention removed.
    In a damaged slice, the rows run up to the element at fault.
    """

    names: ElementNames  # by the `element` column
    elements: Rows
    bins: Rows  # empty unless they were asked for

    @classmethod
    def joined(cls, parts: Sequence["Trace"]) -> "Trace":
        """The separately coded colour planes of a picture; only the first keeps its `cu` rows."""
        if len(parts) == 1:
            return parts[0]
        pieces = [(part.elements.copy(), part.bins.copy()) for part in parts]
        first_row = 0
        for plane, (elements, bins) in enumerate(pieces):
            elements["component"] = plane
            elements["cu"][:] = -1 if plane else elements["cu"]
            bins["record"] += first_row
            first_row += len(elements)
        elements, bins = (np.concatenate(tables) for tables in zip(*pieces, strict=True))
        order = np.argsort(elements["slice"], kind="stable")
        bins["record"] = np.argsort(order)[bins["record"]]
        return cls(parts[0].names, elements[order], bins[np.argsort(bins["record"], kind="stable")])

    def recorded(self) -> list[RecordedElement]:
        recorded = []
        for element, value, position, bits, cu in self.elements[
            ["element", "value", "position", "bits", "cu"]
        ].tolist():
            name, group = self.names[element]
            owner = cu if cu >= 0 else None
            recorded.append(RecordedElement(name, group.label, value, position, bits, owner))
        return recorded


@dataclass(frozen=True, slots=True)
class Stages:
    """A picture's uncropped samples along the way. PCM samples count as prediction."""

    prediction: Planes
    residual: Planes  # signed, as added to the prediction before the sum is clipped
    before_deblocking: Planes
    before_sao: Planes | None  # None in a standard without SAO
    final: Planes
    dequantised: NDArray[np.int32]  # for each row of the `coefficients` table
    edges: Rows  # the Edge struct of tables.pxd, for each piece that deblocking looked at

    @property
    def nbytes(self) -> int:
        planes = (self.prediction, self.residual, self.before_deblocking, self.before_sao or ())
        arrays: list[NDArray[Any]] = [plane for stage in planes for plane in stage]
        return sum(array.nbytes for array in (*arrays, *self.final, self.dequantised, self.edges))
