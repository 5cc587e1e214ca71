"""Calm-water resistance."""
