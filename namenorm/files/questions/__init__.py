"""The text of questions for a language model or a person, and that of the answers."""
