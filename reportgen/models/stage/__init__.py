"""A stage-structured cohort model, fitted to survey numbers by sampling its posterior."""
