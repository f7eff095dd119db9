"""The window: views and controls, and nothing else."""
