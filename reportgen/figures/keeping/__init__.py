"""Drawing only what has changed: each figure is kept with a list of the results and settings that it read."""
