"""Cluster names of several parts: people, companies and products."""
