"""What every stage leans on: the cache, the workers, the output folder, and what is shipped."""
