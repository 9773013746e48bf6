"""Bytes in, problems out; results in, bytes out."""
