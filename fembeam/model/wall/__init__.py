"""The model of an embedded wall."""
