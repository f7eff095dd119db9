from codec.hevc.recon.state cimport Reconstructor, Recorder

cdef class Reconstruction:
    cdef Reconstructor r
    cdef Recorder recorder
    cdef list held  # what the structs point into

    cdef void* hold(self, object array) except? NULL
