"""What an import tells the user: a few lines in the terminal, and a page with the fate of everything."""
