"""A CSV, Excel, Word or PDF file in, its tables out, as cells of text with years or ages down the side."""
