"""Literals, gates, numbers and choices. Nothing here knows of boards."""
