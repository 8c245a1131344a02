"""Downloading, and one reader per outside format."""
