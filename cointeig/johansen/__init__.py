"""Johansen's likelihood method, the paper's rival."""

from cointeig._moved import forward

__getattr__ = forward(__name__)
