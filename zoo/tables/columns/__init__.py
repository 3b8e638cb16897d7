"""Each column's role, name, unit and values, and the doubts about them."""
