"""The state-space surplus production model of Pedersen and Berg (2017), with a yearly step."""
