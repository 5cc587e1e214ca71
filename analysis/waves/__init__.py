"""Stability in waves."""
