"""Boards drawn for the terminal, and as SVG, PNG and HTML, all from one `Scene`."""
