"""Histograms over the block tables. Compiled, as numpy would take as long as parsing does."""

from typing import Any

import numpy as np
from cython import address, cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.census import VALUE_OFFSET, VALUES, Count, Counted
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.tables import Ctu, InterBlock, PredMode, SaoType, Tables, view_tables
from cython.cimports.libc.stdint import int64_t

NAMES = tuple(member.name for member in globals()["Counted"])
SIGNED = ("mpm_idx", "merge_idx", "qp")


class Census:
    """Blocks and their area in luma samples, by value, over any number of pictures.

    direction is 0 for list 0, 1 for list 1 and 2 for both. mv_length is 0 for a zero vector, and
    else the least n from 1 up for which the vector is at most 2 ** (n - 1) samples long.
    mv_fraction is 4 * y + x in quarters. SAO is 0 for off, 1 for band, and 2 + class for edge.
    intra_kind is 0 for a predicted CU, 1 for PCM and 2 for a palette.
    """

    def __init__(self) -> None:
        self._counts = np.zeros((len(NAMES), VALUES, 2), np.int64)

    def add(self, parsed: Any) -> None:
        tables = declare(Tables)
        view_tables(address(tables), parsed.tables)
        counts = cast(pointer[Count], address_of(self._counts))
        sequence = parsed.coded.sequence
        tables.count.intra = len(parsed.tables.intra)
        tables.count.inter = len(parsed.tables.inter)
        tables.count.tus = len(parsed.tables.tus)
        ctus: cint = len(parsed.tables.ctus)
        ctu_size: cint = sequence.ctu_size
        width: cint = sequence.format.width
        height: cint = sequence.format.height
        components: cint = len(sequence.format.bit_depths)
        with nogil:
            _count_blocks(counts, address(tables), components)
            for index in range(ctus):
                ctu = tables.ctus + index
                area: cint = min(ctu_size, width - ctu.x) * min(ctu_size, height - ctu.y)
                if ctu.slice >= 0:
                    _count_sao(counts, ctu, components, area)

    def histogram(self, name: str) -> list[tuple[int, int, int]]:
        """Value, blocks and area, for the values that occur."""
        counts = self._counts[NAMES.index(name)]
        offset = VALUE_OFFSET if name in SIGNED else 0
        present = np.flatnonzero(counts[:, 0]).tolist()
        return [(v - offset, int(counts[v, 0]), int(counts[v, 1])) for v in present]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _count(counts: pointer[Count], histogram: Counted, value: cint, area: cint) -> void:
    count = counts + cast(cint, histogram) * VALUES + (value & (VALUES - 1))
    count.blocks += 1
    count.area += area


@cfunc
@nogil
@exceptval(check=False)
def _count_blocks(counts: pointer[Count], tables: pointer[Tables], components: cint) -> void:
    for index in range(tables.count.cus):
        cu = tables.cus + index
        area: cint = cu.size * cu.size
        _count(counts, Counted.pred_mode, cu.pred_mode, area)
        _count(counts, Counted.part_mode, cu.part_mode, area)
        _count(counts, Counted.cu_size, cu.size, area)
        if cu.pred_mode == PredMode.MODE_INTRA:
            _count(counts, Counted.intra_kind, cu.pcm + 2 * cu.palette, area)
        _count(counts, Counted.qp, cu.qp + VALUE_OFFSET, area)
    for index in range(tables.count.tus):
        tu = tables.tus + index
        _count(counts, Counted.tu_size, tu.size, tu.size * tu.size)
    for index in range(tables.count.intra):
        block = tables.intra + index
        area = block.size * block.size
        _count(counts, Counted.intra_mode, block.luma_mode, area)
        _count(counts, Counted.mpm_idx, block.mpm_idx + VALUE_OFFSET, area)
        if components > 1:
            _count(counts, Counted.chroma_mode, block.chroma_mode, area)
    for index in range(tables.count.inter):
        _count_motion(counts, tables.inter + index)


@cfunc
@nogil
@exceptval(check=False)
def _count_motion(counts: pointer[Count], block: pointer[InterBlock]) -> void:
    area: cint = block.w * block.h
    _count(counts, Counted.merge_idx, block.merge_idx + VALUE_OFFSET, area)
    lists: cint = 0
    for x in range(2):
        if block.motion.ref_idx[x] < 0:
            continue
        lists += 1 + x
        histogram: Counted = Counted.ref_idx_l1 if x else Counted.ref_idx_l0
        _count(counts, histogram, block.motion.ref_idx[x], area)
        mv_x: int64_t = block.motion.mv[x][0]
        mv_y: int64_t = block.motion.mv[x][1]
        _count(counts, Counted.mv_fraction, 4 * (mv_y & 3) + (mv_x & 3), area)
        squared: int64_t = mv_x * mv_x + mv_y * mv_y
        length: cint = squared > 0
        while squared > cast(int64_t, 4) << (2 * length):
            length += 1
        _count(counts, Counted.mv_length, length, area)
    _count(counts, Counted.direction, lists - 1, area)


@cfunc
@nogil
@exceptval(check=False)
def _count_sao(counts: pointer[Count], ctu: pointer[Ctu], components: cint, area: cint) -> void:
    """Cb stands for chroma, as Cr shares its type and its edge class."""
    for component in range(2 if components > 1 else 1):
        value: cint = ctu.sao_type[component]
        if value == SaoType.SAO_EDGE:
            value += ctu.sao_class[component]
        _count(counts, Counted.sao_chroma if component else Counted.sao_luma, value, area)
