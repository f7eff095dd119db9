"""A picture after each of the three passes, in terms that hold for any standard."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codec.bytestream import NalUnit
from codec.errors import Problem
from codec.hashes import PictureHash
from codec.tally import ElementNames, Tally

Rows = NDArray[Any]  # a structured array; the fields are those of a struct in tables.pxd
Planes = tuple[NDArray[Any], ...]

PYTHON_OBJECTS_SIZE = 1 << 15  # about what a parsed picture holds beside its arrays
CU_GRID = 8  # luma samples to an entry of `BlockTables.cu_at`

# The names of the enums in tables.pxd, by value.
PRED_MODES = ("intra", "inter", "skip")
FIELD_PARITIES = ("frame", "top", "bottom")
SAO_TYPES = ("off", "band", "edge")
SAO_MERGES = ("no", "from the left", "from above")
RESIDUAL_KINDS = (
    "DCT",
    "DST",
    "transform skip",
    "bypass",
    "PCM",
    "DC",
    "palette",
    "palette indices",
    "palette escapes",
)
RDPCM_DIRECTIONS = ("off", "horizontal", "vertical")
SAO_EDGE_ANGLES = (0, 90, 135, 45)  # in degrees, by edge class
# Those of the `slice_type` and `component` columns of ledger.pxd.
SLICE_TYPES = ("B", "P", "I")
COMPONENTS = ("Y", "Cb", "Cr", "chroma", "all")

CHROMA_FORMATS = ("4:0:0", "4:2:0", "4:2:2", "4:4:4")
CHROMA_SHIFTS = ((0, 0), (1, 1), (1, 0), (0, 0))


@dataclass(frozen=True, slots=True)
class PictureFormat:
    """What the sample arrays look like. The size is that of the uncropped picture."""

    width: int
    height: int
    chroma_format_idc: int
    bit_depths: tuple[int, ...]  # one for each plane
    crop: tuple[int, int, int, int]  # left, right, top, bottom, in luma samples
    grey_chroma: bool = False  # 4:0:0 is written out as 4:2:0, as H.264's reference decoder does

    @property
    def chroma_format(self) -> str:
        return CHROMA_FORMATS[self.chroma_format_idc]

    @property
    def cropped_size(self) -> tuple[int, int]:
        left, right, top, bottom = self.crop
        return self.width - left - right, self.height - top - bottom

    @property
    def sample_type(self) -> type[np.uint8 | np.uint16]:
        return np.uint16 if max(self.bit_depths) > 8 else np.uint8

    def subsampling(self, component: int) -> tuple[int, int]:
        """The right shifts from a luma position to this plane's x and y."""
        return CHROMA_SHIFTS[self.chroma_format_idc] if component else (0, 0)

    def new_planes(self, grey: bool) -> Planes:
        planes = []
        for component, depth in enumerate(self.bit_depths):
            shift_x, shift_y = self.subsampling(component)
            plane = np.empty((self.height >> shift_y, self.width >> shift_x), self.sample_type)
            if grey:
                plane.fill(1 << (depth - 1))
            planes.append(plane)
        return tuple(planes)

    def cropped(self, planes: Planes) -> Planes:
        left, right, top, bottom = self.crop
        views = []
        for component, plane in enumerate(planes):
            shift_x, shift_y = self.subsampling(component)
            rows = slice(top >> shift_y, (self.height - bottom) >> shift_y)
            views.append(plane[rows, left >> shift_x : (self.width - right) >> shift_x])
        return tuple(views)


@dataclass(frozen=True, slots=True)
class Colour:
    """Code points of ITU-T H.273, where 2 is "unspecified"."""

    primaries: int = 2
    transfer: int = 2
    matrix: int = 2
    full_range: bool = False


@dataclass(frozen=True, slots=True)
class SequenceInfo:
    """What the active sequence parameter set says."""

    profile: str
    tier: str
    level: str
    format: PictureFormat
    ctu_size: int
    colour: Colour
    frame_rate: Fraction | None
    field_pictures: bool  # each picture is a field, and the rate is that of fields
    sample_aspect_ratio: Fraction | None
    field_coding: str = ""  # PAFF or MBAFF, where a frame may be coded as fields


@dataclass(frozen=True, slots=True)
class Reference:
    poc: int
    long_term: bool
    picture: int | None  # its number, or None when the stream does not hold it
    field: int = 0  # an index into FIELD_PARITIES
    layer: int | None = None  # set for an inter-layer reference: `picture` counts in that layer


@dataclass(frozen=True, slots=True)
class BufferedPicture:
    """A picture in the decoded picture buffer."""

    picture: int
    poc: int
    marking: str  # "short-term", "long-term", or "" if it is no reference any more
    waits_for_output: bool


@dataclass(frozen=True, slots=True)
class LayerInfo:
    """A layer as the stream declares it."""

    layer: int
    role: str  # a few words: "base", "view 1", "alpha"
    reference_layers: tuple[int, ...]  # those it predicts from directly
    refusal: str = ""  # why it cannot be decoded, if it cannot


@dataclass(slots=True, kw_only=True, eq=False)
class CodedPicture:
    """Pass 1: what the headers tell. Each standard adds what its other passes need."""

    number: int  # in decoding order
    poc: int
    nal_unit_type: int
    nal_unit_name: str
    temporal_id: int
    slice_type: str  # of the first slice
    sequence: SequenceInfo
    random_access: bool
    skipped: str = ""  # why a decoder does not output it, if its references cannot exist
    output_index: int | None = None  # set once later pictures have pushed it out
    units: list[NalUnit] = field(default_factory=list)  # of its layer in the access unit
    stray_units: list[NalUnit] = field(default_factory=list)  # of unreadable pictures beside it
    layers: frozenset[int] = frozenset({0})  # those with slices in the access unit
    references: tuple[Reference, ...] = ()
    needs_motion_of: tuple[int, ...] = ()  # pictures to be parsed before this one is
    needs_samples_of: tuple[int, ...] = ()
    problems: list[Problem] = field(default_factory=list)
    qp: int = 0  # of the first slice
    reference_lists: tuple[tuple[Reference, ...], ...] = ()  # of the first slice
    dpb: tuple[BufferedPicture, ...] = ()  # of its layer, as its decoding starts
    layer: int = 0
    serial: int = 0  # rises through the pictures of all layers, where there are several
    declared_layers: tuple[LayerInfo, ...] = ()  # none in a single-layer stream
    # Those of its access unit that it predicts from. In `earlier`, the key of each is ~layer.
    needs_layers: tuple["CodedPicture", ...] = field(default=(), repr=False)
    # All of its own layer by number, where the index does not yield that layer.
    same_layer: Sequence["CodedPicture"] = field(default=(), repr=False)
    # The pictures of other layers that are booked with it, so that no unit is left out.
    other_layers: tuple["CodedPicture", ...] = field(default=(), repr=False)

    @property
    def bits(self) -> int:
        return 8 * sum(unit.span for unit in self.units)


@dataclass(frozen=True, slots=True)
class SliceInfo:
    """A slice segment. Tables refer to it by its place in `ParsedPicture.slices`."""

    slice_type: str
    address: int  # of the first CTU, in raster order; shared by the segments of one slice
    qp: int
    reference_lists: tuple[tuple[Reference, ...], ...]
    offset: int = 0  # of its NAL unit, in bytes
    segment_address: int = 0  # of this segment's own first CTU
    dependent: bool = False
    plane: int = 0  # colour_plane_id
    # Where a frame has field macroblocks, the lists of the top ones and of the bottom ones.
    field_lists: tuple[tuple[tuple[Reference, ...], ...], ...] = ()

    def lists_of(self, field: int) -> tuple[tuple[Reference, ...], ...]:
        """What `ref_idx` counts in, for a CU with this value in its `field` column."""
        return self.field_lists[field - 1] if field and self.field_lists else self.reference_lists


@dataclass(frozen=True, slots=True)
class BlockTables:
    ctus: Rows  # in raster order, those that were not decoded included
    cus: Rows
    intra: Rows
    inter: Rows
    tus: Rows
    residuals: Rows
    coefficients: Rows
    cu_at: NDArray[np.int32]  # the row of `cus` over each 8x8 luma samples, or -1

    @property
    def nbytes(self) -> int:
        return sum(getattr(self, name).nbytes for name in self.__dataclass_fields__)


@dataclass(slots=True, kw_only=True, eq=False)
class ParsedPicture:
    """Pass 2: everything but the samples."""

    coded: CodedPicture
    tables: BlockTables
    slices: list[SliceInfo]
    elements: Tally
    stray_elements: Tally  # of `coded.stray_units`, which count for the stream only
    motion: NDArray[np.uint8]  # what later pictures predict their vectors from
    hash: PictureHash | None
    problems: list[Problem]
    motion_reliable: bool  # False if a vector may derive from a missing or damaged picture
    damaged: bool  # its own slice data is faulty or incomplete
    lacks_references: bool = False  # it may be predicted from a picture that the stream lacks
    # The slice data's share of `elements`, as Split rows of ledger.pxd: by slice type, component,
    # and the size of the block that the element describes (0 for none).
    splits: Rows
    element_names: ElementNames  # by the `element` column
    # Where the colour planes are coded separately: `tables` is that of Y, and these of Cb and Cr.
    chroma_plane_tables: tuple[BlockTables, ...] = ()
    # Of `coded.other_layers`, by layer. It parses them, which decoding need not pay for.
    other_layer_elements: Callable[[], Mapping[int, Tally]] = dict

    def tally_into(self, stream_total: Tally) -> None:
        """With stray units and other layers, so that all pictures add up to the stream."""
        stream_total.merge(self.elements)
        stream_total.merge(self.stray_elements)
        for tally in self.other_layer_elements().values():
            stream_total.merge(tally)

    @property
    def nbytes(self) -> int:
        tables = sum(tables.nbytes for tables in (self.tables, *self.chroma_plane_tables))
        return tables + self.motion.nbytes + self.splits.nbytes + PYTHON_OBJECTS_SIZE


def joined_motion(planes: list[NDArray[np.uint8]]) -> NDArray[np.uint8]:
    return planes[0][None] if len(planes) == 1 else np.stack(planes)


def joined_splits(planes: list[Rows]) -> Rows:
    """All that is read for a separately coded colour plane counts for its component."""
    if len(planes) == 1:
        return planes[0]
    splits = np.concatenate(planes)
    splits["component"] = np.repeat(range(len(planes)), [len(rows) for rows in planes])
    return splits


@dataclass(frozen=True, slots=True)
class RecordedElement:
    """One slice data element, as the recorder took it."""

    name: str
    group: str
    value: int
    position: float  # in bits from the start of the NAL unit, emulation prevention removed
    bits: float
    cu: int | None  # the row of `cus` it is booked to, or None for the CTU's own elements
