"""What a formula's status and its kind of value mean. Neither says how well it predicts: its track record does."""

STATUSES = {
    "verified": "its arithmetic reproduces, row by row, numbers from its source or from an independent implementation",
    "transcribed": "as a source states it, often second-hand, with no per-specimen numbers to check",
    "reconstructed": "the source is garbled or incomplete, and was repaired or completed here",
    "unverified": "no source at hand states it",
    "fitted": "fitted to tests by one of the zoo's methods",
    "user": "given by the user, and checked by nobody",
}
KINDS = {
    "mean": "aims at the mean test strength, with no safety margin",
    "nominal": "a code's nominal strength, with safety factors of 1",
    "design": "meant by its source for design, though only its track record shows whether it is on the safe side",
}
