"""The parts of `reportgen show`: reading a copied number, and finding it in the report and among the results."""
