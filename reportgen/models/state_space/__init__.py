"""The state-space age-structured model (SAM), by the Laplace approximation."""
