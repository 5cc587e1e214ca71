"""Kinds: the ship in waves."""
