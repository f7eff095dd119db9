"""What HEVC's later passes need beyond the fields that every standard has."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from codec.hevc.headers.pps import Pps
from codec.hevc.headers.sps import Sps
from codec.picture import CodedPicture, ParsedPicture


@dataclass(slots=True, kw_only=True, eq=False)
class CodedHevcPicture(CodedPicture):
    sps: Sps
    pps: Pps
    # The byte offsets of the units that the index refused, and has reported.
    refused: set[int] = field(default_factory=set)


@dataclass(slots=True, kw_only=True, eq=False)
class ParsedHevcPicture(ParsedPicture):
    coded: CodedHevcPicture
    slice_parameters: NDArray[np.uint8]  # a Slice struct for each of `slices`
    collocated_motion: dict[int, NDArray[np.uint8]]  # by picture; kept for the recorder's run
