"""The published formulas for deep beams, a module for each source or code."""
