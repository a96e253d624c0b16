"""The dynamics of a stock by stage."""
