"""The simulation designs of Section 5 of the paper, and the cells of its tables.

Each design returns a :class:`~cointeig.simulation.processes.System`: the data ``y``
with the true ``rank`` and ``space``. The mixing matrix and any random coefficients
are drawn afresh for each sample. Explained in :doc:`/book/12-simulations`.
"""

from dataclasses import dataclass

import numpy as np

from cointeig._arrays import Matrix, Seed
from cointeig.simulation.cells import Cell
from cointeig.simulation.processes import System, arima, mix
from cointeig.validation.options import check_fraction, check_integer

_CORNER = np.array([[1, 1, 0], [0.5, 0, 1], [0, 1, 0]])

# For each (p, r), the (AR, MA) coefficients of the trends and then of the errors.
_SMALL_SYSTEMS = {
    (2, 0): [(0.6, 0.4), (0.8, 0.0)],
    (2, 1): [(0.6, 0.4), (0.6, 0.0)],
    (2, 2): [(0.6, 0.0), (0.6, 0.4)],
    (3, 0): [(0.6, 0.0), (0.3, 0.7), (0.8, 0.4)],
    (3, 1): [(0.5, 0.0), (0.8, 0.4), (0.6, 0.0)],
    (3, 2): [(0.8, 0.4), (0.6, 0.0), (0.5, 0.5)],
}


@dataclass(frozen=True, eq=False)
class TwoOrderSystem(System):
    """A system whose last ``s`` trends are I(1) and whose other trends are I(2)."""

    s: int

    @property
    def order_one_vectors(self) -> Matrix:
        """The paper's :math:`B_{11}`: ``y @ order_one_vectors`` are the I(1) trends."""
        trends = len(self.mixing) - self.rank
        return np.linalg.inv(self.mixing).T[:, trends - self.s : trends]

    @property
    def order_one_space(self) -> Matrix:
        r"""The part of :math:`B_{11}` orthogonal to the cointegration space.

        Adding an error to an I(1) trend leaves it I(1), so the data identify only
        this part, and this is what :math:`\hat A_{11}` estimates.
        """
        trends = len(self.mixing) - self.rank
        return np.linalg.qr(self.mixing).Q[:, trends - self.s : trends]


def example_1(n: int, p: int, r: int, rng: Seed = None) -> System:
    """A random walk and two white noises, with more trends and errors if ``p > 3``.

    The further trends are ARIMA(1,1,1) with coefficients (0.6, 0.8), and the further
    errors AR(1) with coefficient 0.5. The weights of the first three components in
    the first three series are fixed; all others are uniform on (-3, 3).
    """
    n = check_integer("n", n, 1)
    p = check_integer("p", p, 3)
    r = check_integer("r", r, 2, p - 1)
    rng = np.random.default_rng(rng)
    trends = [arima(n, d=1, rng=rng)]
    trends += [arima(n, ar=0.6, d=1, ma=0.8, rng=rng) for _ in range(p - r - 1)]
    errors = [arima(n, rng=rng) for _ in range(2)]
    errors += [arima(n, ar=0.5, rng=rng) for _ in range(r - 2)]
    mixing = rng.uniform(-3, 3, (p, p))
    mixing[:3, [0, p - r, p - r + 1]] = _CORNER
    return mix(trends, errors, mixing=mixing)


def example_2(n: int, p: int, r: int, s: int, rng: Seed = None) -> TwoOrderSystem:
    """``r`` AR(1) errors, ``s`` ARIMA(1,1,1) trends, and ARIMA(0,2,1) for the rest."""
    n = check_integer("n", n, 1)
    p = check_integer("p", p, 1)
    r = check_integer("r", r, 0, p)
    s = check_integer("s", s, 0, p - r)
    rng = np.random.default_rng(rng)
    trends = [
        arima(n, d=2, ma=theta, rng=rng)
        for theta in rng.uniform(-0.95, 0.95, p - r - s)
    ]
    trends += [
        arima(n, ar=0.3 + 0.5 * i / s, d=1, ma=0.2 + 0.6 * i / s, rng=rng)
        for i in range(1, s + 1)
    ]
    errors = [arima(n, ar=-0.4 + i / r, rng=rng) for i in range(1, r + 1)]
    system = mix(trends, errors, rng=rng)
    return TwoOrderSystem(system.y, system.x, system.mixing, r, s)


def example_3(n: int, p: int, r: int, rng: Seed = None) -> System:
    """ARIMA(1,1,1) trends about the line 0.3 + 0.5 t, and AR(1) errors.

    The trends' AR and MA coefficients are uniform on (0, 0.8) and (0, 0.95), and the
    errors' on (-0.8, 0.8).
    """
    n = check_integer("n", n, 1)
    p = check_integer("p", p, 1)
    r = check_integer("r", r, 0, p)
    rng = np.random.default_rng(rng)
    line = 0.3 + 0.5 * np.arange(1, n + 1)
    trends = [
        line + arima(n, ar=phi, d=1, ma=theta, rng=rng)
        for phi, theta in rng.uniform(0, [0.8, 0.95], (p - r, 2))
    ]
    errors = [arima(n, ar=phi, rng=rng) for phi in rng.uniform(-0.8, 0.8, r)]
    return mix(trends, errors, rng=rng)


def example_4(n: int, p: int, r: int, d: float, rng: Seed = None) -> System:
    """I(d) trends with ``0 < d < 1``, and AR(1) errors with coefficients 0.2, 0.4, ...

    A fifth error would have a unit root, so ``r`` is at most 4.
    """
    n = check_integer("n", n, 1)
    p = check_integer("p", p, 1)
    r = check_integer("r", r, 0, min(p, 4))
    d = check_fraction("d", d)
    rng = np.random.default_rng(rng)
    trends = [arima(n, d=d, rng=rng) for _ in range(p - r)]
    errors = [arima(n, ar=0.2 * i, rng=rng) for i in range(1, r + 1)]
    return mix(trends, errors, rng=rng)


def small_system(n: int, p: int, r: int, rng: Seed = None) -> System:
    """The two series of Table 6 or the three of Table 7, with ``r`` of 0, 1 or 2."""
    n = check_integer("n", n, 1)
    p = check_integer("p", p, 2, 3)
    r = check_integer("r", r, 0, 2)
    rng = np.random.default_rng(rng)
    x = [
        arima(n, ar=phi, d=int(i < p - r), ma=theta, rng=rng)
        for i, (phi, theta) in enumerate(_SMALL_SYSTEMS[p, r])
    ]
    return mix(x[: p - r], x[p - r :], rng=rng)


def table_cells(*tables: int) -> list[Cell]:
    """The cells of the given tables: ``table_cells(1, 2, 3, 4)`` lists 168.

    The columns of Tables 5 to 7 are settings of the estimator, so a whole row of
    those tables is one cell.
    """
    return [
        cell for table in tables for cell in _CELLS[check_integer("table", table, 1, 7)]
    ]


_SIZES = (200, 300, 500, 1000, 1500, 2000)
_CELLS = {
    1: [
        Cell(example_1, p=p, r=r, n=n)
        for p, r in [(3, 2), (6, 2), (9, 3), (12, 4), (18, 6), (24, 8), (30, 10)]
        for n in _SIZES
    ],
    2: [
        Cell(example_2, p=p, r=r, s=s, n=n)
        for p, r, s in [(6, 2, 2), (6, 3, 1), (10, 4, 4), (10, 6, 2), (15, 8, 4)]
        for n in _SIZES
    ],
    3: [
        Cell(example_3, p=p, r=r, n=n)
        for p, ranks in [(6, (2, 4)), (10, (4, 6)), (15, (6, 10)), (30, (10, 20))]
        for r in ranks
        for n in _SIZES
    ],
    4: [
        Cell(example_4, d=d, p=p, r=r, n=n)
        for d in (4 / 5, 3 / 4)
        for p, r in [(3, 2), (6, 2), (9, 3), (12, 4)]
        for n in _SIZES
    ],
    5: [Cell(example_4, d=d, p=6, r=4, n=1000) for d in (4 / 5, 3 / 4, 2 / 3)],
    6: [Cell(small_system, p=2, r=r, n=n) for r in range(3) for n in _SIZES[:4]],
    7: [Cell(small_system, p=3, r=r, n=n) for r in range(3) for n in _SIZES[:4]],
}
