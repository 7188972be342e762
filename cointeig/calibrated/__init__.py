"""The calibrated estimator: this book's extension, which is not in the paper."""

from cointeig._moved import forward

__getattr__ = forward(__name__)
