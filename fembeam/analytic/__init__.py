"""Closed forms. They share no code with what they check."""
