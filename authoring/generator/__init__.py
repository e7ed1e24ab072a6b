"""The parts of the generator. `authoring/generate.py` puts them together."""
