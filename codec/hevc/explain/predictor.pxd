from codec.hevc.recon.reconstruction cimport Reconstruction

cdef class Predictor:
    cdef Reconstruction decoder
    cdef object picture_format
