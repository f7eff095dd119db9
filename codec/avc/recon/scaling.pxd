from codec.avc.recon.state cimport Reconstructor
from codec.tables cimport Cu

cdef void load_coefficients(Reconstructor* r, Cu* cu, bint as_levels) noexcept nogil
