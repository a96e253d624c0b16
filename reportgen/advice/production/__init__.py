"""The production model's reference points and intervals, and its management strategy evaluation."""
