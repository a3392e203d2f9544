"""Questions for a language model or a person, about only what is in doubt."""
