"""From the edits in a Word manuscript to the text files that give them, with every computed number still live."""
