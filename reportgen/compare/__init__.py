"""Two assessments in, what changed between them and why out."""
