cdef enum:
    INTRA_PLANAR = 0
    INTRA_DC = 1
    INTRA_HORIZONTAL = 10
    INTRA_DIAGONAL = 18  # modes from here on predict from the row above
    INTRA_VERTICAL = 26
    INTRA_LAST = 34
