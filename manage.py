#!/usr/bin/env python3
"""The `metacentre` command, from a checkout."""

from project.cli import main

if __name__ == "__main__":
    main()
