"""Where the answers of a language model or a person hold, and how far they can be trusted."""
