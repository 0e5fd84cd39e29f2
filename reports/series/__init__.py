"""Every year since 1990: computed, entered or derived from the fuel sold, and published as a whole."""
