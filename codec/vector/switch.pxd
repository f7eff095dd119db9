cdef extern from "codec/vector/lanes.h":
    bint cpu_runs_twins() noexcept nogil

cdef bint twins_on
