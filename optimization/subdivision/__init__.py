"""Placing bulkheads and decks for the highest subdivision index (Sarıoğlu, 2018)."""
