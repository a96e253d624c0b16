"""Templates and the author's text in, a numbered document out."""
