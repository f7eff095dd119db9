from codec.avc.parameters cimport SliceParameters
from codec.cabac cimport Cabac

cdef void initialise_contexts(Cabac* cabac, SliceParameters* header) noexcept nogil
