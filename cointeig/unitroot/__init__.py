"""Rules for the rank: unit-root tests, one interface to them and to the paper's rule,
and how often random walks would fool each.
"""

from cointeig._moved import forward

__getattr__ = forward(__name__)
