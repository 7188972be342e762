"""The error-correction model on given vectors: its estimates, responses and forecasts.

Taught in :doc:`/book/18-error-correction` and :doc:`/book/20-forecasts`.
"""
