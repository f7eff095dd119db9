# What the parsing functions of one picture share.

from libc.stdint cimport int64_t, uint8_t

from codec.avc.macroblocks cimport Macroblock, Neighbours, left_of
from codec.avc.parameters cimport Lists, SequenceParameters, Slice
from codec.cabac cimport Cabac
from codec.ledger cimport checked, enter_block, enter_part
from codec.notebook cimport Notebook
from codec.tables cimport Cu, Tables

cdef enum:
    NO_MB = -1
    EVERY_MB = -2

cdef enum PartMode:
    PART_2Nx2N
    PART_2NxN
    PART_Nx2N
    PART_NxN

cdef struct MbContext:  # what only the parsing of its neighbours needs; by 4x4 block
    uint8_t total_coeff[3][16]
    uint8_t abs_mvd[2][16][2]
    uint8_t intra_mode[16]
    uint8_t coded_dc  # a bit for each component

cdef struct Partition:  # of slice data, in a NAL unit of its own
    const uint8_t* data  # followed by eight zeros
    int size
    int64_t position  # as the ledger counts it
    int64_t stop_bit  # likewise

cdef struct Parser:
    Cabac cabac  # CAVLC uses its data and its ledger too
    Tables tables
    SequenceParameters sps
    Macroblock* macroblocks
    MbContext* contexts  # a ring over the last rows
    int context_mask
    int recorded_mb
    bint records_bins
    Notebook notebook
    # The slice.
    Slice* slice
    int slice_number
    bint arithmetic  # CABAC
    bint partitioned
    Partition partitions[3]
    int partition  # the one being read
    const uint8_t* slice_groups  # by macroblock address; NULL if there is only one
    Macroblock* collocated  # NULL if that picture is missing
    int address  # CurrMbAddr
    int stop_address  # where an earlier run met a fault, or NO_MB
    int skip_run  # -1 when the next one is due
    int qp
    bint had_qp_delta  # the last macroblock had one that is not 0
    # The macroblock.
    bint noting  # the notebook covers it
    int mb_x
    int mb_y
    Macroblock* mb
    MbContext* context
    Cu* cu
    Lists* lists
    Neighbours neighbours
    int64_t block_start  # of the residual block being read
    int predicted_blocks  # a bit for each 4x4 block whose vector is known, in the list being read

# Clause 6.4.12: the macroblock over a luma position relative to the current one, or NULL, and in
# `block` the 4x4 block there.
cdef inline Macroblock* block_at(Parser* p, int x, int y, int* block) noexcept nogil:
    cdef Macroblock* mb
    if y < 0:
        if x < 0:
            block[0] = p.neighbours.above_left_block
            return p.neighbours.above_left
        block[0] = 12 + (x >> 2 & 3)
        return p.neighbours.above if x < 16 else p.neighbours.above_right
    if x < 0:
        mb = left_of(&p.neighbours, y, 16, block)
        block[0] |= 3
        return mb
    block[0] = (y & 12) + (x >> 2)
    return p.mb if x < 16 else NULL

# The next elements describe an area of the macroblock.
cdef inline void enter_area(Parser* p, int x, int y, int width, int height) noexcept nogil:
    enter_part(&p.cabac.ledger, p.cu.x + x, p.cu.y + y, width, height)

cdef inline void enter_macroblock(Parser* p) noexcept nogil:
    enter_block(&p.cabac.ledger, p.cu.x, p.cu.y, 4)

# The bits read so far from all partitions, as the ledger counts them.
cdef inline int64_t total_position(Parser* p) noexcept nogil:
    return p.cabac.ledger.position + p.partitions[1].position + p.partitions[2].position

cdef inline MbContext* context_of(Parser* p, Macroblock* mb) noexcept nogil:
    return p.contexts + mb.context

cdef inline int in_range(Parser* p, int element, int value, int low, int high) noexcept nogil:
    return value if low <= value <= high else checked(&p.cabac.ledger, element, value, low, high)

# The position of the 4x4 block with a luma4x4BlkIdx (clause 6.4.3).
cdef inline int block_x(int index) noexcept nogil:
    return (index & 1) << 2 | (index & 4) << 1

cdef inline int block_y(int index) noexcept nogil:
    return (index & 2) << 1 | (index & 8)
