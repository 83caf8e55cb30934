"""Files in (TOML, .shi, tables) and out (JSON, CSV, VTK)."""
