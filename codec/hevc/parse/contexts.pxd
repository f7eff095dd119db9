from libc.stdint cimport uint8_t

from codec.cabac cimport Cabac
from codec.hevc.parameters cimport SliceParameters
from codec.ledger cimport MAX_ELEMENTS

cdef enum:
    CONTEXT_ROOM = 192

cdef uint8_t INIT_VALUE[3][CONTEXT_ROOM]  # by initType
cdef int FIRST_CONTEXT[MAX_ELEMENTS]
cdef uint8_t GROUP_OF[MAX_ELEMENTS]

cdef void load_elements(Cabac* cabac) noexcept nogil
cdef void initialise_contexts(Cabac* cabac, SliceParameters* header) noexcept nogil
