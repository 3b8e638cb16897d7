"""The published formulas for short columns, a module for each source or code."""
