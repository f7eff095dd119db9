"""Explanations of H.264 blocks, from the notes of the parser and the kernels of the decoder."""
