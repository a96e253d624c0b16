"""Writing a document as HTML."""
