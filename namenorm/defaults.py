"""Defaults that the command line shows in its help, and so must know without loading anything heavy."""

MIN_SCORE = 0.3
MIN_SCORE_TO_CORRECT = 0.62
