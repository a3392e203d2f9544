"""The other ways in which one name is said, written and inflected, by the rules of each language."""
