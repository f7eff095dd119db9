"""Comparing in the window: a source, a second video, and rate-distortion curves."""
