"""Courses, assignments, attempts and marks."""
