"""Questions about a table of tests, with a module for each kind. Nothing here trains a model or changes a row."""
