"""The rules for stocks that have an index or a catch alone."""
