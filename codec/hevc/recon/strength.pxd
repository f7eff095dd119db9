from codec.hevc.recon.state cimport Reconstructor
from codec.tables cimport Cu, Tu

cdef void mark_residual(Reconstructor* r, Tu* tu) noexcept nogil
cdef void derive_strengths(Reconstructor* r, Cu* cu) noexcept nogil
