"""The values that the methods' options take.

They are spelt out because the modules that define them load NumPy, pandas and SciPy,
and ``--help`` must be quick. A test holds each list to its source.
"""

EXAMPLES = ("ratios", "oil", "danish")
METHODS = ("paper", "calibrated", "johansen")
RULES = ("acf", "pp", "adf", "ccy")
ACFS = ("paper", "pearson")
TEST_TRENDS = ("c", "ct")
CRITERIA = ("aic", "hqic", "bic")
RANK_TESTS = ("trace", "max")
CASES = (
    "none",
    "restricted constant",
    "constant",
    "drift",
    "restricted trend",
    "trend",
    "quadratic",
)
