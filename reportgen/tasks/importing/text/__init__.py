"""All the text of a Word report, into a stock folder."""
