"""The dynamics of a stock by age, for the cohort analysis and the state-space model."""
