# What the reconstruction functions of one frame share.

from libc.stdint cimport int32_t, uint16_t, uint8_t

from codec.avc.macroblocks cimport Macroblock, Neighbours, find_neighbours
from codec.avc.parameters cimport FRAME_STORES, SequenceParameters, Slice
from codec.tables cimport Edge, Tables

cdef struct View:  # samples of one component: a frame's, or those of a macroblock
    uint8_t* origin
    int stride  # in bytes
    int width
    int height
    int wide  # 1 for two bytes a sample
    int bit_depth

cdef struct Recorder:
    int32_t* prediction[3]  # laid out as the frame is; written only where a residual is added
    int32_t* residual[3]
    int32_t* dequantised
    Edge* edges  # the horizontal and the vertical one of each 4x4 block

cdef struct Reconstructor:
    Tables tables
    SequenceParameters sps
    Macroblock* macroblocks
    Slice* slices
    int components
    int colour_plane
    View frame[3]
    uint8_t* references[FRAME_STORES][3]  # frames laid out as the current one is
    Recorder* recorder  # or NULL
    # The macroblock.
    int mb_x
    int mb_y
    Macroblock* mb
    Slice* slice
    bint bypass
    View block[3]
    int32_t coefficients[3][256]  # block after block, each in raster order; zeros between uses
    int coded[3]  # a bit for the first 4x4 block of each transform block that has some
    int has_ac[3]
    uint8_t spare[2][16 * 32]  # second predictions that wait for their weights

cdef inline uint8_t* sample_at(View* view, int x, int y) noexcept nogil:
    return view.origin + y * view.stride + x * (1 + view.wide)

cdef inline int load_sample(View* view, int x, int y) noexcept nogil:
    cdef uint8_t* at = sample_at(view, x, y)
    return (<uint16_t*> at)[0] if view.wide else at[0]

# Whether a component is coded with the tools of luma.
cdef inline bint is_like_luma(Reconstructor* r, int component) noexcept nogil:
    return component == 0 or r.sps.ChromaArrayType == 3

cdef inline void select_macroblock(Reconstructor* r, int mb_x, int mb_y) noexcept nogil:
    cdef int component
    cdef View* block
    r.mb_x, r.mb_y = mb_x, mb_y
    r.mb = r.macroblocks + mb_y * r.sps.PicWidthInMbs + mb_x
    r.slice = r.slices + r.mb.slice - 1
    for component in range(r.components):
        block = r.block + component
        block.origin = sample_at(
            r.frame + component,
            mb_x * block.width,
            (mb_y & ~1) * block.height + (mb_y & 1) if r.mb.field else mb_y * block.height,
        )
        block.stride = r.frame[component].stride << (r.mb.field != 0)

cdef inline void find_current_neighbours(
    Reconstructor* r, Neighbours* n, bint in_any_slice
) noexcept nogil:
    find_neighbours(
        n, r.mb, r.mb_x, r.mb_y, r.sps.PicWidthInMbs, r.slice.header.MbaffFrameFlag,
        0 if in_any_slice else r.mb.slice,
    )
