from libc.stdint cimport uint16_t

from codec.avc.recon.state cimport Reconstructor, View

cdef enum:
    CORNER = 20  # the place of p[-1, -1] in `samples`
    BORDER_SIZE = 2 * CORNER + 1

cdef struct Availability:  # of the samples around a macroblock, for intra prediction
    int left_rows  # a bit for each luma row
    bint above
    bint above_right
    bint above_left

cdef struct Border:  # of a block
    # From the bottom left, up the left side and along the top; mid-grey where not available.
    uint16_t samples[BORDER_SIZE]
    bint has_left[2]  # its upper and its lower half
    bint has_above
    bint has_above_right
    bint has_corner

cdef void find_availability(Reconstructor* r, Availability* out) noexcept nogil
cdef void load_whole_border(View* view, Availability* around, Border* border) noexcept nogil
cdef void load_block_border(
    View* view, Availability* around, int x, int y, int size, Border* border
) noexcept nogil
cdef void smooth_border(Border* border) noexcept nogil
