"""What the learners share: checks, trends, base formulas, series and seeds."""
