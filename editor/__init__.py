"""Support for editors. Only `server` needs pygls, and only `lexer` needs Pygments."""
