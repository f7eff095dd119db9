from libc.stdint cimport uint8_t

from codec.hevc.parse.state cimport Parser
from codec.tables cimport Residual

cdef enum ScanIdx:
    SCAN_DIAGONAL
    SCAN_HORIZONTAL
    SCAN_VERTICAL

cdef enum:  # the patterns of sig_coeff_flag contexts beside those of prevCsbf 0 to 3
    WHOLE_BLOCK = 4
    ONE_CONTEXT = 5

cdef struct Scan:  # of a square of up to 8x8
    uint8_t x[64]
    uint8_t y[64]
    uint8_t index_of[8][8]  # by y, then x

cdef struct SubBlock:  # 4x4 coefficients
    int x
    int y
    int count
    uint8_t position[17]  # the scan positions of significant ones, highest first; one to spare

cdef Scan SCANS[3][4]  # by scanIdx and log2 of the side
cdef uint8_t SIG_CONTEXTS[3][6][16]  # by scanIdx, pattern and scan position

cdef void parse_residual_coding(
    Parser* p, Residual* block, bint bypass, int intra_mode
) noexcept nogil
