"""The soil under beams and plates: its constants, its springs and its continuum."""
