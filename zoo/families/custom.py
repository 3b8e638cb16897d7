"""The family of a custom table. The zoo knows nothing of its members, so it answers every question with nothing."""

from zoo.families.record import Family


def custom_family(inputs: tuple[str, ...]) -> Family:
    """Return the family of a table whose learners read ``inputs``. It has no trends, anchor, kinds or formulas."""
    return Family(
        name="custom", title="Member", shape=None, inputs=inputs, all_inputs=inputs, trends={}, anchor=None, example={}
    )
