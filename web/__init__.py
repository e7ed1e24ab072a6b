"""The playground: `pzlc serve` in a browser."""
