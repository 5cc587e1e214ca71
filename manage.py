#!/usr/bin/env python3
"""The `metacentre` command, from a checkout."""

from project.cli import run_and_exit

if __name__ == "__main__":
    run_and_exit()
