"""Steps and notes that formulas of several families share."""
