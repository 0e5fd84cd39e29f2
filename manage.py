#!/usr/bin/env python
"""The same as the `skyledger` command."""

from skyledger.console import main

if __name__ == "__main__":
    main()
