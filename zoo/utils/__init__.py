"""Atomic writes, escaping, the progress bar and statistics."""
