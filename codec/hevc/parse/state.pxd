# What the parsing functions of one picture share.

from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t

from codec.cabac cimport Cabac, Contexts
from codec.hevc.parameters cimport PictureParameters, SequenceParameters, Slice
from codec.notebook cimport Notebook
from codec.tables cimport Cu, Motion, PredMode, Tables, cu_index_at, motion_at

cdef enum PartMode:
    PART_2Nx2N
    PART_2NxN
    PART_Nx2N
    PART_NxN
    PART_2NxnU
    PART_2NxnD
    PART_nLx2N
    PART_nRx2N

cdef enum StoredUse:
    UNUSED
    SHORT_TERM
    LONG_TERM

cdef struct StoredMotion:  # kept for each 16x16 luma samples; all zeros where intra
    int16_t mv[2][2]
    int16_t distance[2]
    uint8_t use[2]

cdef enum:
    MAX_PREDICTOR_SIZE = 128

cdef struct Palette:
    uint16_t entries[3][MAX_PREDICTOR_SIZE]  # by component
    int size

cdef struct Adapted:  # what adapts beside the contexts, and is reset and synchronised with them
    uint8_t StatCoeff[4]
    Palette predictor

cdef enum:
    NO_CTU = -1
    EVERY_CTU = -2

cdef struct Parser:
    Cabac cabac
    Tables tables
    SequenceParameters sps
    PictureParameters pps
    Slice* slice
    int slice_index
    const int32_t* tile_of
    const int32_t* raster_address
    int next_scan_address  # of the CTU after the last one decoded
    int ctu  # the raster address of the CTU being parsed
    int stop_scan_address  # of a CTU that is known to be faulty, or NO_CTU
    int recorded_ctu  # or NO_CTU, or EVERY_CTU
    bint records_bins
    int first_available_cu  # the first of the current slice and tile
    Adapted adapted
    Adapted initially_adapted
    Contexts wavefront_contexts
    Adapted wavefront_adapted
    int previous_qp
    int predicted_qp
    bint IsCuQpDeltaCoded
    int CuQpDeltaVal
    bint IsCuChromaQpOffsetCoded
    int CuQpOffset[3]  # by component
    StoredMotion* stored_motion
    StoredMotion* collocated_motion  # NULL without temporal prediction
    int stored_motion_width
    Notebook notebook

# Clause 6.4.1. Rows of cus are in decoding order, so "already decoded, and in this slice and
# tile" is one comparison.
cdef inline Cu* available_cu(Parser* p, int x, int y) noexcept nogil:
    cdef int index = cu_index_at(&p.tables, x, y)
    return p.tables.cus + index if index >= p.first_available_cu else NULL

# Clause 6.4.2.
cdef inline Motion* available_motion(Parser* p, int x, int y) noexcept nogil:
    cdef Cu* cu = available_cu(p, x, y)
    if cu == NULL or cu.pred_mode == PredMode.MODE_INTRA:
        return NULL
    return motion_at(&p.tables, cu, x, y)
