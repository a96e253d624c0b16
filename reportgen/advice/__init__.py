"""From a fitted stock to reference points, projections and verdicts. Arrays in, frozen dataclasses out."""
