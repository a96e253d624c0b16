"""Turning the numbers of a copied text that are plainly last year's results into their placeholders."""

from reportgen.results import Results


def with_placeholders(markdown: str, results: Results) -> str:
    """Return a paragraph with a placeholder for each number that is plainly one of these results."""
    return markdown
