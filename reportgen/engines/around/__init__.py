"""What runs before or after any engine, without its knowing."""
