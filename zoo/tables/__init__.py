"""A user's file as a table in the zoo's names and units, and tables written back."""
