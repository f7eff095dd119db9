from codec.avc.recon.state cimport Reconstructor, Recorder

cdef class Reconstruction:
    cdef Reconstructor r
    cdef Recorder recorder
    cdef list held

    cdef void* hold(self, object array) except? NULL
