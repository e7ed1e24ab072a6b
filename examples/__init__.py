"""The bundled examples, which `pzlc example` prints."""
