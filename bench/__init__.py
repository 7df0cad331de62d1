"""Measures the figures of docs/performance.md, beside those of a baseline."""
