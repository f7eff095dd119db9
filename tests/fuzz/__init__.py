"""`make fuzz`: see docs/fuzzing.md."""
