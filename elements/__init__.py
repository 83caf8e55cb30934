"""The element library: each element defined once, in SymPy. `python -m elements` writes its kernels."""
