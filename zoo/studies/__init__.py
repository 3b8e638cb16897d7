"""A comparison as one file that people edit and run again."""
