"""Defaults that the command line shows in its help, and so must know without loading anything heavy."""

MIN_SCORE = 0.3
MIN_SCORE_TO_CORRECT = 0.62
WITHIN = 50
"""How many words may part two names that are spoken near each other. That is about twenty seconds."""
