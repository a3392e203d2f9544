"""The documents that come with recordings: reading them, and telling whose they are."""
