"""Page views. Each finds what the user may see, and leaves the rest to services and the API."""
