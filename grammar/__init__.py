"""The Lark grammar."""
