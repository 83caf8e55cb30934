"""Rafts, retaining plates and grillages."""
