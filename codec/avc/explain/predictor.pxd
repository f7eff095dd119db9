from codec.avc.recon.intra_neighbours cimport Border
from codec.avc.recon.reconstruction cimport Reconstruction
from codec.avc.recon.state cimport Reconstructor

cdef class Predictor:
    cdef Reconstruction reconstruction

    cdef Reconstructor* _load_border(self, int row, Border* border)
