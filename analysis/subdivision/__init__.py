"""Probabilistic damage stability, SOLAS chapter II-1, part B-1: editions 2009 and 2020."""
