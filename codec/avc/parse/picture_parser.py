"""The Python face of the compiled parser: slices in, one frame's tables out."""

from typing import Any

import numpy as np
from cython import NULL, address, bint, cast, nogil, pointer, sizeof
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2
from cython.cimports.codec.avc.macroblocks import NO_REFERENCE, Macroblock
from cython.cimports.codec.avc.parameters import FRAME_STORES, Slice, load_slice
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.slice_data import Outcome, parse_slice_data
from cython.cimports.codec.avc.parse.state import EVERY_MB, NO_MB, MbContext
from cython.cimports.codec.ledger import (
    COST_SHIFT,
    begin_data,
    close_data,
    free_ledger,
    open_ledger,
    splits_of,
    tally_of,
    trace_of,
)
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.notebook import free_notebook, notes_of
from cython.cimports.codec.tables import create_tables, finish_tables, free_tables
from cython.cimports.libc.stdint import int64_t, uint8_t, uint64_t
from cython.cimports.libc.string import memset

from codec.avc.parse.elements import ELEMENTS
from codec.errors import StreamError, out_of_range

LEDGER_SLICE_TYPES = (1, 0, 2, 1, 2)  # SP counts as P there, and SI as I
PADDING = bytes(8)


class PictureParser:
    """For one frame, or for one of its colour planes where those are coded separately."""

    def __init__(self, sps: Any, slices: list[Any], stops: dict[int, int]) -> None:
        """`slices` gains a Slice struct for each slice; `stops` are an earlier run's `faults`."""
        p = address(self.parser)
        self.slices = slices
        self.stops = stops
        self.faults = {}
        open_ledger(address(p.cabac.ledger))
        number: cint
        for number, (_, group) in enumerate(ELEMENTS):
            p.cabac.ledger.group_of[number] = group
        p.sps = vars(sps)
        width, height = p.sps.PicWidthInMbs, p.sps.FrameHeightInMbs
        self.ctus, self.cu_at = create_tables(address(p.tables), 16 * width, 16 * height, 16)
        self.macroblocks = np.zeros(width * height * sizeof(Macroblock), np.uint8)
        p.macroblocks = cast(pointer[Macroblock], address_of(self.macroblocks))
        p.context_mask = (2 << floor_log2(4 * width)) - 1
        self.contexts = np.empty((p.context_mask + 1) * sizeof(MbContext), np.uint8)
        p.contexts = cast(pointer[MbContext], address_of(self.contexts))
        p.recorded_mb = NO_MB

    def attach_recorder(self, macroblock: Any, bins: bint) -> None:
        """Over one macroblock, or for None over all."""
        self.parser.recorded_mb = EVERY_MB if macroblock is None else macroblock
        self.parser.records_bins = bins

    def attach_notebook(self, macroblock: Any) -> None:
        """Likewise."""
        book = address(self.parser.notebook)
        book.first_ctu = 0 if macroblock is None else macroblock
        book.end_ctu = len(self.ctus) if macroblock is None else macroblock + 1

    def __dealloc__(self) -> None:
        free_notebook(address(self.parser.notebook))
        free_tables(address(self.parser.tables))
        free_ledger(address(self.parser.cabac.ledger))

    def parse_slice(
        self, readers: Any, header: Any, lists: Any, slice_groups: Any, collocated: Any
    ) -> None:
        """Parses from where the `readers` of partitions A, B and C stand, and moves them past
        the macroblocks that were sound. Every call adds a slice, even one that raises StreamError.
        """
        p = address(self.parser)
        parameters = np.zeros(sizeof(Slice), np.uint8)
        self.slices.append(parameters)
        p.slice_number = len(self.slices)
        p.slice = cast(pointer[Slice], address_of(parameters))
        load_slice(p.slice, header, lists)
        p.arithmetic = p.slice.pps.entropy_coding_mode_flag
        p.partitioned = header.nal.is_partition
        p.slice_groups, p.collocated = NULL, NULL
        if slice_groups is not None:
            p.slice_groups = cast(pointer[uint8_t], address_of(slice_groups))
        if collocated is not None:
            p.collocated = cast(pointer[Macroblock], address_of(collocated))
        p.stop_address = self.stops.get(p.slice_number, NO_MB)

        padded = [r.data + PADDING if r else PADDING for r in readers]
        memset(p.partitions, 0, sizeof(p.partitions))
        index: cint
        for index, r in enumerate(readers):
            partition = p.partitions + index
            partition.data = cast(pointer[uint8_t], address_of(padded[index]))
            if r:
                partition.size = len(r.data)
                partition.position = cast(int64_t, r.position) << COST_SHIFT
                partition.stop_bit = (
                    cast(int64_t, r.position + r.bits_before_stop_bit()) << COST_SHIFT
                )
        ledger = address(p.cabac.ledger)
        p.partition, p.cabac.data, p.cabac.size = 0, p.partitions[0].data, p.partitions[0].size
        slice_type = LEDGER_SLICE_TYPES[header.type]
        begin_data(ledger, p.slice_number - 1, slice_type, readers[0].position, p.cabac.size)
        with nogil:
            outcome = parse_slice_data(p)
        p.partitions[0].position = close_data(ledger, Element.unparsed) << COST_SHIFT
        for index, r in enumerate(readers):
            if r:
                r.position = p.partitions[index].position >> COST_SHIFT
        if outcome != Outcome.ENDED:
            self.faults[p.slice_number] = p.address
            raise self._describe(outcome)

    def _describe(self, outcome: cint) -> Any:
        p = address(self.parser)
        if outcome == Outcome.OUT_OF_MEMORY:
            return MemoryError()
        where = f"the macroblock at {16 * p.mb_x},{16 * p.mb_y}"
        if outcome == Outcome.CUT_SHORT:
            return StreamError(f"the data is cut short in {where}")
        if outcome == Outcome.OVERLAPS:
            return StreamError(f"{where} belongs to an earlier slice", "first_mb_in_slice")
        if outcome == Outcome.PAST_LAST_MB:
            element = "end_of_slice_flag" if p.arithmetic else None
            return StreamError("it runs on past the picture's last macroblock", element)
        fault = p.cabac.ledger.fault
        name = ELEMENTS[fault.element][0]
        if fault.value == -1 and fault.low == 0:
            return StreamError(f"{name} has a code that does not exist, in {where}", name)
        return StreamError(
            f"{out_of_range(name, fault.value, fault.low, fault.high)}, in {where}", name
        )

    def used_stores(self) -> set[int]:
        """The frame stores that macroblocks are predicted from."""
        p = address(self.parser)
        used: uint64_t = 0
        for index in range(p.sps.PicWidthInMbs * p.sps.FrameHeightInMbs):
            mb = p.macroblocks + index
            for place in range(8 if mb.slice else 0):
                if mb.ref_id[place >> 2][place & 3] != NO_REFERENCE:
                    used |= cast(uint64_t, 1) << (mb.ref_id[place >> 2][place & 3] >> 1)
        return {store for store in range(FRAME_STORES) if used >> store & 1}

    def tables(self) -> Any:
        return finish_tables(address(self.parser.tables), self.ctus, self.cu_at)

    def tally(self) -> Any:
        """With `splits`, it includes the macroblocks of `faults`; a run with stops does not."""
        return tally_of(address(self.parser.cabac.ledger), ELEMENTS)

    def splits(self) -> Any:
        return splits_of(address(self.parser.cabac.ledger))

    def notes(self) -> Any:
        return notes_of(address(self.parser.notebook), self.ctus)

    def trace(self) -> Any:
        return trace_of(address(self.parser.cabac.ledger), ELEMENTS)
