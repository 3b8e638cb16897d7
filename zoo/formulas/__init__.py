"""What a formula is: the `Formula` record, its exports and the catalogue of published ones."""
