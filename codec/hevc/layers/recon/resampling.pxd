cdef enum:
    TAPS = 8
    MARGIN = 8  # of repeated samples on each side of a row
