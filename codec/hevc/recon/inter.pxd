from codec.hevc.parameters cimport Slice
from codec.hevc.recon.state cimport Reconstructor
from codec.tables cimport InterBlock

cdef void predict_inter(Reconstructor* r, Slice* current, InterBlock* block) noexcept nogil
