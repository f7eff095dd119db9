"""Attaches the recorders to a pass that is run again, in the same way for each standard."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from codec.picture import ParsedPicture, Planes, Rows
from codec.recordings import Trace


class PictureReader(Protocol):
    parsers: list[Any]  # one for each colour plane that is coded separately

    def read(self) -> object: ...


def trace_with(reader: PictureReader, bins: bool, ctu: int | None) -> Trace:
    recorded = reader.parsers if ctu is None else reader.parsers[:1]
    for parser in recorded:
        parser.attach_recorder(ctu, bins)
    reader.read()
    return Trace.joined([parser.trace() for parser in recorded])


def notes_with(reader: PictureReader, ctu: int | None) -> Rows:
    """Of separately coded colour planes, those of the first."""
    reader.parsers[0].attach_notebook(ctu)
    reader.read()
    notes: Rows = reader.parsers[0].notes()
    return notes


class StageRecorder:
    """Of separately coded colour planes, coefficients and edges are those of the first."""

    def __init__(self, parsed: ParsedPicture, planes: Planes, parts: Sequence[Any]) -> None:
        self._predicted = [np.full(plane.shape, -1, np.int32) for plane in planes]
        self.residual = tuple(np.zeros(plane.shape, np.int32) for plane in planes)
        all_tables = (parsed.tables, *parsed.chroma_plane_tables)
        dequantised = [tables.coefficients["level"].copy() for tables in all_tables]
        edges: list[Rows] = [
            part.attach_recorder(self._predicted[index:], self.residual[index:], dequantised[index])
            for index, part in enumerate(parts)
        ]
        self.dequantised, self.edges = dequantised[0], edges[0]

    def prediction(self, unfiltered: Planes) -> Planes:
        """It is recorded only where a residual is added; elsewhere it is the picture."""
        return tuple(
            np.where(recorded < 0, plane, recorded).astype(plane.dtype)
            for recorded, plane in zip(self._predicted, unfiltered, strict=True)
        )
