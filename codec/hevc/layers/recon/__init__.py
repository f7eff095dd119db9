"""The compiled kernels that fit a reference layer to the current one."""
