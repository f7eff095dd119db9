"""Holds streams, reconstructions and source videos against each other, without Qt."""
