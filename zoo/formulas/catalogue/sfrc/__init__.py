"""The published formulas for steel-fibre beams, a module for each source or code."""
