"""The bundled models, and the prelude that they share."""
