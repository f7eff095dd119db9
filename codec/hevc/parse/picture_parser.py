"""The Python face of the compiled parser: slice segments in, one picture's tables out."""

from typing import Any

import numpy as np
from cython import NULL, address, bint, cast, nogil, pointer, sizeof
from cython import int as cint
from cython.cimports.codec.hevc.parameters import Slice, load_parameter_sets, load_slice
from cython.cimports.codec.hevc.parse.contexts import load_elements
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.palette import load_palette_predictor
from cython.cimports.codec.hevc.parse.slice_data import Outcome, parse_slice_segment_data
from cython.cimports.codec.hevc.parse.state import EVERY_CTU, NO_CTU, StoredMotion
from cython.cimports.codec.ledger import (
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
from cython.cimports.libc.stdint import int32_t, uint8_t

from codec.errors import StreamError, out_of_range
from codec.hevc.parse.elements import ELEMENTS
from codec.hevc.tiles import tile_scan


class PictureParser:
    """For one picture, or for one of its colour planes where those are coded separately."""

    def __init__(self, picture: Any, slices: list[Any], stops: dict[int, int]) -> None:
        """`slices` gains a Slice struct for each segment; `stops` are an earlier run's `faults`."""
        p = address(self.parser)
        self.picture = picture
        self.slices = slices
        self.stops = stops
        self.faults = {}
        open_ledger(address(p.cabac.ledger))
        self.can_continue = False
        load_parameter_sets(address(p.sps), address(p.pps), picture)
        load_palette_predictor(p, picture)
        load_elements(address(p.cabac))
        width, height = p.sps.pic_width_in_luma_samples, p.sps.pic_height_in_luma_samples
        self.ctus, self.cu_at = create_tables(
            address(p.tables), width, height, 1 << p.sps.CtbLog2SizeY
        )
        self.scan = tile_scan(picture.sps, picture.pps)
        p.tile_of = cast(pointer[int32_t], address_of(self.scan.tile_of))
        p.raster_address = cast(pointer[int32_t], address_of(self.scan.raster_address))
        p.stored_motion_width = (width + 15) >> 4
        units = p.stored_motion_width * ((height + 15) >> 4)
        self.motion = np.zeros(units * sizeof(StoredMotion), np.uint8)
        p.stored_motion = cast(pointer[StoredMotion], address_of(self.motion))
        p.recorded_ctu = NO_CTU

    def attach_recorder(self, ctu: Any, bins: bint) -> None:
        """Over one CTU, or for None over all."""
        self.parser.recorded_ctu = EVERY_CTU if ctu is None else ctu
        self.parser.records_bins = bins

    def attach_notebook(self, ctu: Any) -> None:
        """Over one CTU, or for None over all."""
        book = address(self.parser.notebook)
        book.first_ctu = 0 if ctu is None else ctu
        book.end_ctu = len(self.ctus) if ctu is None else ctu + 1

    def __dealloc__(self) -> None:
        free_notebook(address(self.parser.notebook))
        free_tables(address(self.parser.tables))
        free_ledger(address(self.parser.cabac.ledger))

    def parse_segment(self, r: Any, segment: Any, lists: Any, collocated_motion: Any) -> None:
        """Parses from where the reader `r` stands, and moves it past the CTUs that were sound.

        Every call adds a slice, even one that raises StreamError.
        """
        p = address(self.parser)
        parameters = np.zeros(sizeof(Slice), np.uint8)
        p.slice_index = len(self.slices)
        self.slices.append(parameters)
        p.slice = cast(pointer[Slice], address_of(parameters))
        load_slice(p.slice, segment.slice, lists, self.picture)
        p.collocated_motion = NULL
        if collocated_motion is not None:
            p.collocated_motion = cast(pointer[StoredMotion], address_of(collocated_motion))

        dependent: bint = segment.dependent_slice_segment_flag
        scan_address: cint = self.scan.scan_address[segment.slice_segment_address]
        continues, self.can_continue = self.can_continue, False
        if scan_address < p.next_scan_address:
            message = f"it starts at CTU {segment.slice_segment_address}, which is already passed"
            raise StreamError(message, "slice_segment_address")
        if dependent and not (continues and scan_address == p.next_scan_address):
            raise StreamError("the slice segment that it continues is missing or damaged")
        p.next_scan_address = scan_address
        p.cabac.data = cast(pointer[uint8_t], address_of(r.data))
        p.cabac.size = len(r.data)
        p.stop_scan_address = self.stops.get(p.slice_index, NO_CTU)
        ledger = address(p.cabac.ledger)
        begin_data(ledger, p.slice_index, p.slice.header.slice_type, r.position, p.cabac.size)
        with nogil:
            outcome = parse_slice_segment_data(p, dependent)
        r.position = close_data(ledger, Element.unparsed)
        if outcome != Outcome.ENDED:
            self.faults[p.slice_index] = p.next_scan_address
            raise self._describe(outcome)
        self.can_continue = True

    def _describe(self, outcome: cint) -> Any:
        p = address(self.parser)
        if outcome == Outcome.OUT_OF_MEMORY:
            return MemoryError()
        ctu = p.tables.ctus + p.ctu
        where = f"in the CTU at {ctu.x},{ctu.y}"
        if outcome == Outcome.CUT_SHORT:
            return StreamError(f"the data is cut short {where}")
        fault = p.cabac.ledger.fault
        if not fault.found:
            return StreamError(
                "it runs on past the picture's last CTU", "end_of_slice_segment_flag"
            )
        error = out_of_range(ELEMENTS[fault.element][0], fault.value, fault.low, fault.high)
        return StreamError(f"{error}, {where}", error.element)

    def missing_ctus(self) -> int:
        missing: cint = 0
        for index in range(len(self.ctus)):
            missing += self.parser.tables.ctus[index].slice < 0
        return missing

    def tables(self) -> Any:
        return finish_tables(address(self.parser.tables), self.ctus, self.cu_at)

    def tally(self) -> Any:
        """With `splits`, it includes the CTUs of `faults`, which a run with stops leaves out."""
        return tally_of(address(self.parser.cabac.ledger), ELEMENTS)

    def splits(self) -> Any:
        return splits_of(address(self.parser.cabac.ledger))

    def notes(self) -> Any:
        return notes_of(address(self.parser.notebook), self.ctus)

    def trace(self) -> Any:
        return trace_of(address(self.parser.cabac.ledger), ELEMENTS)
