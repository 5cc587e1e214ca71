"""Kinds: calm-water resistance."""
