"""The SEI messages that only HEVC has, or has in a syntax of its own (Annexes D, F and G)."""
