"""Solving as a person does, by short steps that each have a reason: for hints and for grades."""
