"""The Why view: how the selected block came about, and what else it could have been."""
