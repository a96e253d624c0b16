"""The assessment models. Arrays in, a frozen dataclass out."""
