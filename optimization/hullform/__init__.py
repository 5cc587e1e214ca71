"""The search for a better hull form."""
