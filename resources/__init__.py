"""Data files, installed as `analyzer.resources`."""
