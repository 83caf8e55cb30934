"""`kind = "beam"`: a straight beam on soil and supports."""
