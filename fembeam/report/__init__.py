"""What a person reads: tables, plots and HTML."""
