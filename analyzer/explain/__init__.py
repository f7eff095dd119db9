"""Why a block is as it is, and what else it could have been. It needs no Qt."""
