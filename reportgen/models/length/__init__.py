"""Length-based population analysis for a stock that grows by moulting (Yamaguchi, Ueda and Matsuishi 2005)."""
