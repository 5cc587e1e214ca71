"""Kinds: hull variation and the search for a better form."""
