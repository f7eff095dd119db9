"""ITU-T H.265. Clause numbers in this package refer to it."""
