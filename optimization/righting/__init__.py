"""Righting plans: which tanks to pump, and in what order, to bring a damaged ship upright."""
