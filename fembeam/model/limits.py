"""Sizes that are refused before any work is done. Each is well above real use."""

FILE_BYTES = 20_000_000
STAGES = 500
LINE_ELEMENTS = 4000
SAMPLES = 10_000_000
READINGS = 5000
