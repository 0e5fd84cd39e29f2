"""The acoustics: plain values in, plain values out, and no Django."""
