"""The syntax above slice data: a function for each syntax table, a line for each element."""
