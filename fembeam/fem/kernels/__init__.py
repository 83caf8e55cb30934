"""Element kernels, written by `python -m elements`."""
