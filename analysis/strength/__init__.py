"""Hull girder loads and ultimate strength."""
