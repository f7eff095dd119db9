from codec.avc.parameters cimport ListEntry, Lists
from codec.avc.recon.state cimport Reconstructor
from codec.tables cimport InterBlock, Motion

cdef enum:
    PADDED_STRIDE = 64  # in bytes
    PADDED_SIZE = 22 * PADDED_STRIDE
    PADDED_PAIR_SIZE = 2 * PADDED_SIZE
    READ_AHEAD = 32  # how many bytes a vector kernel may load past those it needs


# The references of a block; `second` is NULL with one list. Gives the list of the first.
cdef inline int find_entries(
    Reconstructor* r, Motion* motion, ListEntry** first, ListEntry** second
) noexcept nogil:
    cdef Lists* lists = r.slice.lists + r.mb.field
    cdef int side = motion.ref_idx[0] < 0
    first[0] = &lists.entries[side][motion.ref_idx[side]]
    second[0] = &lists.entries[1][motion.ref_idx[1]] if motion.ref_idx[1] >= 0 and not side else NULL
    return side

cdef void predict_inter(Reconstructor* r, InterBlock* block) noexcept nogil
