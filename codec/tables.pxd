# The block tables: written by parsing, read by reconstruction, and seen from Python as numpy
# structured arrays with these very fields. Positions are luma samples unless said otherwise.

from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint16_t

cdef enum:
    CU_GROUP_COUNT = 7
    LOG2_GRID = 3  # cu_at has an entry for each 8x8 luma samples

cdef enum PredMode:
    MODE_INTRA
    MODE_INTER
    MODE_SKIP

cdef enum SaoType:
    SAO_OFF
    SAO_BAND
    SAO_EDGE

cdef enum SaoMerge:
    SAO_NOT_MERGED
    SAO_MERGE_LEFT
    SAO_MERGE_UP

cdef enum ResidualKind:
    RESIDUAL_DCT
    RESIDUAL_DST
    RESIDUAL_TRANSFORM_SKIP
    RESIDUAL_BYPASS
    RESIDUAL_PCM
    RESIDUAL_DC  # the DC levels of a macroblock's 4x4 blocks, laid out as the blocks are
    RESIDUAL_PALETTE  # a palette's entries, with the index as x
    RESIDUAL_INDICES  # the palette index of each luma sample; `rotated` if scanned by columns
    RESIDUAL_ESCAPES  # the samples that are not in the palette

cdef enum FieldParity:
    WHOLE_FRAME
    TOP_FIELD
    BOTTOM_FIELD

cdef enum Rdpcm:
    RDPCM_OFF
    RDPCM_HORIZONTAL
    RDPCM_VERTICAL

cdef enum EdgeReason:
    EDGE_INTRA
    EDGE_COEFFICIENTS
    EDGE_REFERENCES
    EDGE_VECTORS
    EDGE_SAME_PREDICTION
    EDGE_FIELD_AND_FRAME

cdef enum EdgeFilter:
    FILTER_NONE
    FILTER_NORMAL
    FILTER_STRONG

cdef struct Ctu:
    uint16_t x
    uint16_t y
    int32_t slice  # its slice segment, or -1 if the CTU was not decoded
    int32_t tile
    int32_t first_cu
    int32_t cu_count
    float bits
    uint8_t sao_merge
    uint8_t sao_type[3]  # by component
    uint8_t sao_class[3]  # band position or edge class
    int16_t sao_offsets[3][4]
    float sao_bits[3]  # merge flags count for luma, and what Cb and Cr share for Cb

cdef struct Cu:
    uint16_t x
    uint16_t y
    uint8_t size
    uint8_t pred_mode
    uint8_t part_mode
    int8_t qp
    uint8_t pcm
    uint8_t bypass
    uint8_t palette  # as with pcm, it then has no blocks and no TUs
    uint8_t palette_size  # also the index that stands for an escape
    uint8_t field  # a FieldParity; of a pair of field macroblocks, the top field's is drawn above
    uint8_t mb_type  # an index into Standard.mb_types
    uint16_t block_count
    uint16_t tu_count
    uint16_t residual_count
    int32_t first_block  # a row of intra or of inter
    int32_t first_tu
    int32_t first_residual
    int32_t ctu
    float bits[CU_GROUP_COUNT]

cdef struct IntraBlock:
    int32_t cu
    uint16_t x
    uint16_t y
    uint8_t size
    uint8_t luma_mode
    uint8_t chroma_mode  # as used for prediction; 0 without chroma
    int8_t intra_chroma_pred_mode  # -1 without chroma
    int8_t mpm_idx  # -1 when the mode is none of the most probable
    float bits  # of its luma mode, and of a chroma mode that is sent with it

cdef struct Motion:  # an unused list has ref_idx -1 and a zero vector
    int16_t mv[2][2]  # by list; x then y, in quarter samples
    int8_t ref_idx[2]

cdef struct InterBlock:
    int32_t cu
    uint16_t x
    uint16_t y
    uint8_t w
    uint8_t h
    Motion motion
    int16_t mvd[2][2]
    int8_t merge_idx  # -1 unless merged
    float bits
    uint8_t direct  # its motion is derived by a skip or direct mode that has no index

cdef struct Tu:
    int32_t cu
    uint16_t x
    uint16_t y
    uint8_t size
    uint8_t depth
    uint8_t has_chroma  # of four 4x4 luma blocks, only the last carries subsampled chroma
    uint8_t cbf[3]  # in 4:2:2, bit 1 is that of the lower chroma block
    int8_t res_scale[3]  # ResScaleVal of cross-component prediction
    uint8_t act  # tu_residual_act_flag

cdef struct Residual:  # a block with coefficients, placed in its component's samples
    int32_t first_coefficient
    uint16_t coefficient_count
    uint16_t x
    uint16_t y
    uint8_t log2_size
    uint8_t component
    uint8_t kind
    uint8_t qp  # the qP of scaling, which includes the bit depth offset
    uint8_t scan_idx
    uint8_t rdpcm
    uint8_t rotated
    uint8_t hides_signs  # sign data hiding applies
    float bits

cdef struct Coefficient:  # a level that is not zero, or a PCM sample
    int32_t level
    uint8_t x
    uint8_t y

cdef struct Edge:  # four luma samples of an edge between blocks P and Q; recorded on demand
    uint16_t x  # of the first sample in Q, which is right of or below P
    uint16_t y
    uint8_t vertical
    uint8_t strength
    uint8_t reason
    uint8_t filter  # of luma
    uint8_t p_samples  # how far the luma filter may reach into each side
    uint8_t q_samples
    int8_t qp
    int32_t alpha  # of H.264, whose tc is tC0 and which has no activity; otherwise 0
    int32_t beta
    int32_t tc[3]  # by component; 0 where it is not filtered
    int32_t activity  # d, which must be below beta

cdef struct Note:  # a step of a derivation; recorded on demand, see notebook.pxd
    int32_t slice
    int32_t ctu
    int32_t block  # a row of the table that the topic is about
    uint8_t topic
    uint8_t step
    uint8_t source
    uint8_t verdict
    int32_t x  # the luma position that was looked at
    int32_t y
    int16_t values[6]
    Motion motion

cdef struct RowCounts:
    int cus
    int intra
    int inter
    int tus
    int residuals
    int coefficients

cdef struct Tables:
    Ctu* ctus
    Cu* cus
    IntraBlock* intra
    InterBlock* inter
    Tu* tus
    Residual* residuals
    Coefficient* coefficients
    int32_t* cu_at
    int grid_width
    int grid_height
    RowCounts count
    RowCounts capacity

cdef tuple create_tables(Tables* tables, int width, int height, int ctu_size)
cdef bint reserve_ctu(Tables* tables, int ctu_size) noexcept nogil
cdef void fill_grid(Tables* tables, int x, int y, int size, int cu) noexcept nogil
cdef object finish_tables(Tables* tables, object ctus, object cu_at)
cdef void free_tables(Tables* tables) noexcept nogil
cdef int view_tables(Tables* tables, object arrays) except -1

# The row of cus over a luma position; -1 outside the picture and where nothing is decoded.
cdef inline int cu_index_at(const Tables* tables, int x, int y) noexcept nogil:
    if not (0 <= x >> LOG2_GRID < tables.grid_width and 0 <= y >> LOG2_GRID < tables.grid_height):
        return -1
    return tables.cu_at[(y >> LOG2_GRID) * tables.grid_width + (x >> LOG2_GRID)]

# The prediction block of an intra CU over a luma position.
cdef inline IntraBlock* intra_block_at(Tables* tables, Cu* cu, int x, int y) noexcept nogil:
    cdef int half = cu.size >> 1
    if cu.block_count == 1:
        return tables.intra + cu.first_block
    return tables.intra + cu.first_block + 2 * (y >= cu.y + half) + (x >= cu.x + half)

# The motion of an inter CU at a luma position; NULL if that block is still to be parsed.
cdef inline Motion* motion_at(Tables* tables, Cu* cu, int x, int y) noexcept nogil:
    cdef InterBlock* block
    cdef int index
    for index in range(cu.block_count):
        block = tables.inter + cu.first_block + index
        if x < block.x + block.w and y < block.y + block.h:
            return &block.motion
    return NULL

cdef inline Residual* append_residual(
    Tables* tables, int x, int y, int log2_size, int component
) noexcept nogil:
    cdef Residual* block = tables.residuals + tables.count.residuals
    tables.count.residuals += 1
    block[0] = Residual(tables.count.coefficients, 0, x, y, log2_size, component, 0, 0, 0, 0, 0, 0, 0)
    return block

cdef inline void append_coefficient(Tables* tables, int x, int y, int level) noexcept nogil:
    tables.coefficients[tables.count.coefficients] = Coefficient(level, x, y)
    tables.count.coefficients += 1
