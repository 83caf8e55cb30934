"""The engine beside the closed forms. Each module has CASES; `run.GROUPS` lists the modules."""
