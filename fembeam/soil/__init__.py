"""Earth pressures, subgrade moduli and half-space kernels."""
