"""Raw logbooks and survey hauls in, abundance indices out."""
