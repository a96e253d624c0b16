"""What the cohort analysis and the state-space model share: their data, and everything after the fit."""
