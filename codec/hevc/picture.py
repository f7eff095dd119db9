"""What HEVC's later passes need beyond the fields that every standard has."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from codec.bytestream import NalUnit
from codec.hevc.headers.nal import NalHeader
from codec.hevc.headers.pps import Pps
from codec.hevc.headers.sps import Sps
from codec.hevc.parameter_sets import ParameterSets
from codec.picture import CodedPicture, ParsedPicture
from codec.units import UnitNote

HevcUnitNote = UnitNote[NalHeader, ParameterSets]
Place = tuple[int, int]  # of a slice segment: its colour plane, and its address in tile scan


@dataclass(slots=True, kw_only=True, eq=False)
class CodedHevcPicture(CodedPicture):
    sps: Sps
    pps: Pps
    collocated_layers: tuple[int, ...] = ()  # those of `needs_layers` whose motion it uses
    notes: dict[int, HevcUnitNote] = field(default_factory=dict)  # by the unit's offset
    disordered: dict[int, Place] | None = None  # by offset, if its segments came out of order

    def units_in_reading_order(self) -> list[NalUnit]:
        if not (places := self.disordered):
            return self.units
        segments = (unit for unit in self.units if unit.offset in places)
        in_order = iter(sorted(segments, key=lambda unit: places[unit.offset]))
        return [next(in_order) if unit.offset in places else unit for unit in self.units]


@dataclass(slots=True, kw_only=True, eq=False)
class ParsedHevcPicture(ParsedPicture):
    coded: CodedHevcPicture
    slice_parameters: NDArray[np.uint8]  # a Slice struct for each of `slices`
    collocated_motion: dict[int, NDArray[np.uint8]]  # by picture; kept for the recorder's run
