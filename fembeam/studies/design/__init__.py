"""The design of a wall: its shortest toe, its factors of safety, and the approaches of EN 1997-1."""
