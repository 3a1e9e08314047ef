"""The variance decomposition, and the measures that are read from it."""
