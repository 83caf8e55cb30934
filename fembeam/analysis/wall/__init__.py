"""The staged analysis of a wall. Along the wall, x is the depth below its top."""
