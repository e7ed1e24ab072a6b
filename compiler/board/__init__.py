"""Places, the board, shapes and symmetries. Nothing here knows of SAT."""
