"""AVX2 twins of the sample kernels, in C. Each gives the very results of its Python kernel."""
