"""Resolve the names that a recording's notes hold. They are likely there, and never certain."""
