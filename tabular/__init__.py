"""Reads the tables that people save, and writes safe ones. Knows no aviation and no models."""

import pandas as pd

# With pyarrow installed, pandas would keep texts in it. It cannot hold every text that a damaged file has.
pd.set_option("mode.string_storage", "python")
