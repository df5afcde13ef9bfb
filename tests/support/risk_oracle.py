"""Global risks straight from their definition, in 25-digit arithmetic. Shares nothing with the product."""

import mpmath as mp

_STEPS = (0, 0.25, 1, 2, 4, 6, 8, 11, 15, 40)


def _integral(function, start, end, corners):
    edges = sorted({start, end, *(corner for corner in corners if start < corner < end)})
    return mp.quad(function, edges, method="gauss-legendre", maxdegree=4) if start < end else mp.mpf(0)


def exact_normal_risks(*, lower, upper, accept_lower, accept_upper, sd, u):
    """PFA and PFR for a population with mean zero, by integrating over the true value."""
    with mp.workdps(25):
        lower, upper, first, last, sd, u = map(mp.mpf, (lower, upper, accept_lower, accept_upper, sd, u))

        def accepted(x):
            low, high = (first - x) / u, (last - x) / u
            chance = mp.ncdf(-low) - mp.ncdf(-high) if low > 0 else mp.ncdf(high) - mp.ncdf(low)
            return mp.npdf(x, 0, sd) * chance

        def rejected(x):
            return mp.npdf(x, 0, sd) * (mp.ncdf((first - x) / u) + mp.ncdf((x - last) / u))

        scales = [(0, sd), (first, u), (last, u), (lower, min(sd, u)), (upper, min(sd, u))]
        corners = [at + sign * step * scale for at, scale in scales for step in _STEPS for sign in (-1, 1)]
        end = 15 * sd
        pfa = _integral(accepted, -end, lower, corners) + _integral(accepted, upper, end, corners)
        return float(pfa), float(_integral(rejected, max(lower, -end), min(upper, end), corners))
