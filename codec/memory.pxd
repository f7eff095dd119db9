cdef void* address_of(object array) except? NULL
cdef bint reserve(void** rows, int* capacity, int needed, size_t row_size) noexcept nogil
cdef object copy_to_array(void* rows, int count, object dtype)
cdef object take_as_array(void* rows, int count, object dtype)

cdef class Memory:
    cdef void* start
    cdef Py_ssize_t size
