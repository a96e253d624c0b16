"""The steps that an engine may call. Each records its results under names that the report knows."""
