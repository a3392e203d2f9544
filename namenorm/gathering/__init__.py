"""Which names an archive holds, and how each is spelt there."""
