# QpC as a function of qPi. Scaling and deblocking both use it.
cdef inline int chroma_qp(int qp_i, int chroma_array_type) noexcept nogil:
    if chroma_array_type != 1:
        return min(qp_i, 51)
    if qp_i < 30:
        return qp_i
    if qp_i < 34:
        return qp_i - 1
    if qp_i < 44:
        return 33 + ((qp_i - 34) >> 1)
    return qp_i - 6
