"""Decide which name was spoken at a place, or that the text is right as it stands."""
