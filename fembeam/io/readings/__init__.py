"""Deflection readings, from CSV files and workbooks as people save them."""
