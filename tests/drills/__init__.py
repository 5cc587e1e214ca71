"""Slow tests of whole installations: kills, outages, moves, wheels and fuzzing. `make drills` runs them."""
