"""An `Edition` and the templates in, a numbered document out, written as HTML or PDF."""
