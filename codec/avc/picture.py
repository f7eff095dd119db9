"""What H.264's later passes need beyond the fields that every standard has.

A picture here is a frame: one coded frame, two coded fields, or a field without a partner.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from codec.avc.headers.nal import NalHeader
from codec.avc.headers.pps import Pps
from codec.avc.headers.sps import Sps
from codec.avc.parameter_sets import ParameterSets
from codec.avc.reference_lists import SliceLists
from codec.picture import CodedPicture, ParsedPicture
from codec.units import UnitNote


@dataclass(slots=True)
class AvcUnitNote(UnitNote[NalHeader, ParameterSets]):
    lists: SliceLists | None  # of a slice that is decoded


@dataclass(slots=True, kw_only=True, eq=False)
class CodedAvcPicture(CodedPicture):
    sps: Sps
    parities: tuple[int, ...]  # of its coded pictures, in decoding order
    second_field_start: int | None = None  # the first of `units` in that access unit
    recovering: bool = False  # decoding began at a recovery point, so references may be missing
    stores: dict[int, int | None] = field(default_factory=dict)  # the listed frames' pictures
    notes: dict[int, AvcUnitNote] = field(default_factory=dict)  # by the unit's offset

    @property
    def is_lone_field(self) -> bool:
        return self.parities in ((1,), (2,))


@dataclass(slots=True, kw_only=True, eq=False)
class ParsedAvcPicture(ParsedPicture):
    """`motion` has a row of Macroblock structs for each colour plane."""

    coded: CodedAvcPicture
    slice_parameters: NDArray[np.uint8]  # a Slice struct for each of `slices`
    slice_sets: list[Pps]  # which hold the arrays that those structs point to
    collocated_motion: dict[int, NDArray[np.uint8]]  # by picture; kept for the recorder's run
