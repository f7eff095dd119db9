from codec.avc.recon.state cimport Reconstructor
from codec.tables cimport Cu

cdef void reconstruct_macroblock(Reconstructor* r, Cu* cu) noexcept nogil
