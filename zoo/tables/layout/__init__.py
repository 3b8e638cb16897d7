"""A Grid to its header, units, members, notes and summaries."""
