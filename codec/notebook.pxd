# The recorder of derivations: what a parser looked at on its way to a mode, a vector or a QP.
# Each standard gives the small numbers of a note their meaning.

from codec.tables cimport Note

cdef struct Notebook:  # all zeros while it is off
    int first_ctu
    int end_ctu
    Note heading  # what the next notes start as
    Note spare  # written in the place of a row for which there is no memory
    bint out_of_memory
    Note* notes
    int count
    int capacity

cdef void open_topic(Notebook* book, int slice_index, int ctu, int topic, int block) noexcept nogil
cdef Note* add_note(Notebook* book, int step, int source, int verdict) noexcept nogil
cdef Note* last_note(Notebook* book) noexcept nogil
cdef object notes_of(Notebook* book, object ctus)
cdef void free_notebook(Notebook* book) noexcept nogil

cdef inline bint covers(const Notebook* book, int ctu) noexcept nogil:
    return ctu < book.end_ctu and ctu >= book.first_ctu
