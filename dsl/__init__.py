"""From `.pzl` text to a checked model."""
