"""The jobs around a build: diff, next-year, check, new and serve."""
