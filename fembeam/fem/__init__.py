"""Kernels, assembly, Newton and linear solvers: arrays in, arrays out."""
