"""Published tables, convergence studies, and speed beside peers."""
