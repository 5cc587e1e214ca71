"""Minimisers that know nothing of ships. Each is a generator that yields after every generation."""
