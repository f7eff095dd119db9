from libc.stdint cimport uint8_t

from codec.hevc.parse.levels cimport Scan
from codec.hevc.parse.state cimport Parser
from codec.tables cimport Residual

cdef enum ScanIdx:
    SCAN_DIAGONAL
    SCAN_HORIZONTAL
    SCAN_VERTICAL

cdef enum:  # the patterns of sig_coeff_flag contexts beside those of prevCsbf 0 to 3
    WHOLE_BLOCK = 4
    ONE_CONTEXT = 5

cdef Scan SCANS[3][4]  # by scanIdx and log2 of the side
cdef uint8_t SIG_CONTEXTS[3][6][16]  # by scanIdx, pattern and scan position

cdef void parse_residual_coding(
    Parser* p, Residual* block, bint bypass, int intra_mode
) noexcept nogil
