"""Runs: queued, executed, streamed, cancelled and stored, the same way for every kind."""
