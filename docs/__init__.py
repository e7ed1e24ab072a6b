"""The manual, from whose tables the language server describes the library."""
