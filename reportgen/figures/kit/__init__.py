"""What figures are drawn with: the list of them, the house style, and the marks that they share."""
