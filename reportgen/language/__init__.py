"""Results in, the words and number formats of one language out."""
