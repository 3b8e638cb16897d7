"""The calculator: one page that holds its models, and needs no server."""
