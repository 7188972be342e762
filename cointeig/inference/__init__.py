"""Standard errors and tests for cointegrating vectors, from their slow waves.

``band`` prepares the waves, ``regression`` estimates the space from them, and ``space``
turns that estimate into standard errors and tests. See :doc:`/book/19-inference`.
"""
