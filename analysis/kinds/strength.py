"""Kinds: hull girder loads and strength."""
