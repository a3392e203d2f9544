"""Propose the places that may be a name, each with what its source makes of it."""
