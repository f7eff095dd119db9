from libc.stdint cimport uint8_t

from codec.avc.parameters cimport ListEntry
from codec.avc.recon.state cimport Reconstructor, View
from codec.planes cimport Area

cdef extern from "codec/vector/avc_prediction.h" nogil:
    void twin_avc_weigh(
        uint8_t* out, int stride, uint8_t* second, int width, int height,
        int first_weight, int second_weight, int shift, int offset
    ) noexcept



cdef enum:
    SPARE_STRIDE = 32  # bytes between the rows of a second prediction

cdef struct Weights:  # for ((first * first_weight + second * second_weight) / 2 ** shift) + offset
    int first_weight
    int second_weight
    int shift
    int offset

cdef bint find_weights(
    Reconstructor* r, int component, ListEntry* first, ListEntry* second, Weights* out
) noexcept nogil
cdef void weigh(View* view, Area area, uint8_t* second, Weights* w) noexcept nogil
