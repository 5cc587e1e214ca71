"""Stability rules. docs/stability.md says which figures could not be checked against their text."""
