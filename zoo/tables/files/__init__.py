"""Bytes, or a DataFrame, to a Grid of cells as they were saved."""
