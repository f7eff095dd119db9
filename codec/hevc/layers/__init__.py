"""Multi-layer HEVC (Annexes F to I): its header syntax, and prediction across layers."""
