"""Demand: its probability law, its pipeline, and what a history says of it."""
