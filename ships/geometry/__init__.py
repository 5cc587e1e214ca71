"""Meshes, solids and the hull generator. No Django."""
