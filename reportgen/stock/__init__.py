"""A stock folder in, a validated `Stock` out. The only code that reads users' files."""
