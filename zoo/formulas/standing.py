"""What a formula's status and its kind of value mean. Neither says how well it predicts: its track record does."""

STATUSES = {
    "verified": "it reproduces, specimen by specimen, numbers from its source or from an independent implementation",
    "transcribed": "copied from a source, often a secondary one, with no results for specimens to check it against",
    "reconstructed": "the source has errors or gaps, which shearzoo corrected or filled in",
    "unverified": "none of the sources that we could consult states it",
    "fitted": "fitted to tests by one of the zoo's methods",
    "user": "given by the user, and not checked",
}
KINDS = {
    "mean": "aims at the mean test strength, with no safety margin",
    "nominal": "a code's nominal strength, with safety factors of 1",
    "design": "its source intends it for design, but only its track record shows whether it is on the safe side",
}
