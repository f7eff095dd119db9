# Elements that are not arithmetic-coded. The ledger's position is the reader's.

from libc.stdint cimport int64_t, uint32_t, uint64_t, uint8_t

from codec.arithmetic cimport floor_log2
from codec.avc.parse.state cimport Parser, in_range
from codec.cabac cimport Cabac, decode_bypass_unary, decode_long_bypass, read_flag
from codec.ledger cimport COST_SHIFT, book

# The next 32 bits, with zeros past the end.
cdef inline uint32_t peek_bits(Parser* p) noexcept nogil:
    cdef int64_t position = p.cabac.ledger.position >> COST_SHIFT
    cdef const uint8_t* at = p.cabac.data + min(position >> 3, <int64_t> p.cabac.size)
    cdef uint64_t window = (
        <uint64_t> at[0] << 56 | <uint64_t> at[1] << 48 | <uint64_t> at[2] << 40
        | <uint64_t> at[3] << 32 | <uint64_t> at[4] << 24 | <uint64_t> at[5] << 16
        | <uint64_t> at[6] << 8 | <uint64_t> at[7]
    )
    return window << (position & 7) >> 32

cdef inline int take_bits(Parser* p, int element, int value, int count) noexcept nogil:
    book(&p.cabac.ledger, element, value, p.cabac.ledger.position + (count << COST_SHIFT))
    return value

cdef inline int read_bits(Parser* p, int element, int count) noexcept nogil:
    return take_bits(p, element, peek_bits(p) >> (32 - count), count)

# Clause 9.1: codeNum, with its length in `bits`. One too long for any element is 2 ** 20 or more.
cdef inline int peek_exp_golomb(Parser* p, int* bits) noexcept nogil:
    cdef uint32_t window = peek_bits(p)
    cdef int zeros = 31 - floor_log2(window | 1 << 10)
    bits[0] = 2 * zeros + 1
    if zeros > 15:
        p.cabac.ledger.position += zeros << COST_SHIFT
        window = peek_bits(p)
        p.cabac.ledger.position -= zeros << COST_SHIFT
        return (1 << zeros) - 1 + (window << 1 >> (32 - zeros))
    return (window >> (32 - bits[0])) - 1

cdef inline int read_ue(Parser* p, int element, int high) noexcept nogil:
    cdef int bits
    cdef int value = peek_exp_golomb(p, &bits)
    return in_range(p, element, take_bits(p, element, value, bits), 0, high)

cdef inline int signed_value(int code) noexcept nogil:
    return (code + 1) >> 1 if code & 1 else -(code >> 1)

cdef inline int read_se(Parser* p, int element) noexcept nogil:
    cdef int bits
    cdef int value = signed_value(peek_exp_golomb(p, &bits))
    return take_bits(p, element, value, bits)

# u(1) or ae(v), as the slice has it.
cdef inline int read_either_flag(Parser* p, int element, int context) noexcept nogil:
    return read_flag(&p.cabac, element, context) if p.arithmetic else read_bits(p, element, 1)

# The suffix of a UEGk bin string (clause 9.3.2.3). One too long gives a value above 2 ** 23.
cdef inline int decode_suffix(Cabac* cabac, int order) noexcept nogil:
    cdef int length = order + decode_bypass_unary(cabac, 24 - order)
    return (1 << length) - (1 << order) + decode_long_bypass(cabac, length)

cdef inline void enter_partition(Parser* p, int partition) noexcept nogil:
    p.partitions[p.partition].position = p.cabac.ledger.position
    p.partition = partition
    p.cabac.data = p.partitions[partition].data
    p.cabac.size = p.partitions[partition].size
    p.cabac.ledger.end = <int64_t> p.cabac.size << (COST_SHIFT + 3)
    p.cabac.ledger.position = p.partitions[partition].position
