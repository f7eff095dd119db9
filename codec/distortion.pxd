# This file makes the module a compiled one; it exports nothing to the others.
