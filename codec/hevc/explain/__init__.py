"""Explanations of HEVC blocks, from the notes of the parser and the kernels of the decoder."""
