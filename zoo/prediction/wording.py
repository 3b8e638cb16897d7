"""What is said of one member's strength. `predict --set` and the calculator both fill in these texts."""

from zoo.formulas.equation import STATUSES

TEXTS = {
    # The answer
    "recommended": "Recommended:",
    "not_recommended": "No model can be recommended for this member. As a rough guide only:",
    "none_recommended": "No model is recommended with these inputs.",
    "first_choice": "The first choice, {model}, also needs {inputs}.",
    "interval": "{percent}% of new tests should lie from {span}",
    "rough_interval": "its {percent}% interval is {span}",
    "neighbour": "At this span it is also a {family}",
    "origin": "This is an update of {model} by {tests}.",
    # The codes
    "codes": "The codes, with safety factors of 1:",
    "code_ends": "from {least} to {most}",
    "code_assumes": "{model} assumes {inputs}",
    "codes_left_out": "without the flagged {models}",
    "codes_need": "For the codes' values, give {inputs}.",
    "codes_flagged": "Every code is flagged for this member.",
    # Cautions, each a clause
    "no_strength": "the model gives no positive strength for this member",
    "untested": "no test is like this member {kind}",
    "outside": "the member is outside the model's range: {reasons}",
    "over_predicts": "the model over-predicts the tests that are nearest to this member",
    "bends_first": "the section fails in bending at about {shear} (main steel only), before it reaches a higher shear",
    "unverified": f"the formula is unverified: {STATUSES['unverified']}",
    "unchecked": "the model's range could not be checked for {inputs}",
    # Assumptions and remarks
    "cautious": "Assumed for this model, on the safe side: {inputs}.",
    "assumed": "Not given, and so assumed, which may be on the unsafe side: {inputs}.",
    "no_bending": "Bending is not checked without fy.",
    "bending": "The section fails in bending at about {shear} (main steel only, no strain hardening).",
    "optimistic": "These figures are optimistic.",
    "resembles": "1 training test{source} resembles this member{compared}.",
    "resemble": "{tests} training tests{source} resemble this member{compared}.",
    "from_series": " from {series} series",
    "all_inputs": " in all its inputs together",
    "some_inputs": ", leaving out {inputs}, which those tests do not give",
    # All the models side by side
    "spread": "The {count} models give {span}, with a median of {median}.",
    "spread_unflagged": "The {count} models that are not flagged give {span}, with a median of {median}.",
    "skipped": "Skipped {models}. Missing inputs: {inputs}.",
    "legend": "The mean and COV (scatter) are of test/predicted on tests like this member. A mean below 1 is unsafe.",
}
# What is said again of a second model, even in the same words, since it is about the model and not the member.
OF_ONE_MODEL = ("impossible", "extrapolated", "over_predicts", "cautious", "assumed")
# What each mark in the cells of a track record means.
MARKS = {
    "~": "there are too few such tests, so a broader group of tests is used",
    "*": "fitted on some of these tests",
    "†": "developed (or probably developed) using some of these tests, so its score is optimistic",
    "-": "no track record on such members",
}


def said(key: str, **values: object) -> str:
    return TEXTS[key].format(**values)
