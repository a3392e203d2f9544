"""Where speech stands in a source, by syntax. Each format names its own, so that one writer can patch any."""
