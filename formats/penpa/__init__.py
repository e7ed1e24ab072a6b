"""Links of Penpa+, the setters' editor: `writing` makes them and `reading` reads them.

A link holds a drawing, not a puzzle. Going out, a scene's marks become the editor's `elements`.
Coming in, elements become `ink`, which is what a person would see, and the puzzle is the data that
the model would draw with that same ink.
"""
