"""Contracts with known prices: (name, contract, model, price, absolute tolerance)."""

import supremum as sup
from supremum import CEV, GBM, Asian, DoubleBarrier, FixedLookback, FloatingLookback


def barrier(kind, strike, maturity, barrier_type, level, **terms):
    return sup.Barrier(kind, strike, maturity, barrier_type=barrier_type, barrier=level, **terms)


HAUG, DAILY, OU = GBM(100, 0.08, 0.25, 0.04), GBM(100, 0.05, 0.2, 0.02), sup.OrnsteinUhlenbeck

# fmt: off
PUBLISHED = [
    ("Chen and Huang, Table 1", FloatingLookback("put", 1), GBM(50, 0.1, 0.4), 14.9718, 5e-5),
    ("Chen and Huang, Table 2", barrier("call", 50, 1, "up-and-in", 70), GBM(50, 0.1, 0.4), 9.2877, 5e-5),
    ("Haug 1998, p. 62", FloatingLookback("call", 0.5, extreme=100), GBM(120, 0.1, 0.3, 0.06), 25.3533, 1e-4),
    ("Haug 1998, p. 64", FixedLookback("call", 105, 1), GBM(100, 0.1, 0.3), 25.9002, 5e-5),
    ("Haug 1998, p. 64", FixedLookback("put", 105, 1), GBM(100, 0.1, 0.3), 20.9130, 5e-5),
    ("Haug 1998, p. 72", barrier("call", 90, 0.5, "down-and-out", 95, rebate=3), HAUG, 9.0246, 5e-5),
    ("Haug 1998, p. 72", barrier("call", 90, 0.5, "down-and-in", 95, rebate=3), HAUG, 7.7627, 5e-5),
    ("Haug 1998, p. 72", barrier("call", 90, 0.5, "up-and-in", 105, rebate=3), HAUG, 14.1112, 5e-5),
    ("Haug 1998, p. 72", barrier("put", 110, 0.5, "up-and-out", 105, rebate=3), HAUG, 7.5187, 5e-5),
    ("Haug 1998, p. 97", Asian("put", 85, 0.25, average="geometric"), GBM(80, 0.05, 0.2, -0.03), 4.6922, 5e-5),
    ("Haug 2007, p. 156", DoubleBarrier("call", 100, 0.25, lower=90, upper=110), GBM(100, 0.1, 0.15), 1.2055, 5e-5),
    ("Broadie, Glasserman and Kou 1997", barrier("call", 100, 0.2, "down-and-out", 85, monitoring=50), GBM(100, 0.1, 0.3), 6.322, 5e-4),
    ("Fusai, Abrahams and Sgarra 2006", barrier("call", 100, 0.5, "down-and-out", 99.5, monitoring=25), GBM(100, 0.1, 0.2), 3.35558, 5e-6),
    ("Cerny and Kyriakou 2011", Asian("call", 100, 1, 12, include_spot=True), GBM(100, 0.0367, 0.17801), 4.8819616, 1e-7),
]

# Each of these was computed apart from this library: by quadrature in 40 digits, a Chebyshev
# solution of the first-passage equation, or by hand.
COMPUTED = [
    ("daily lookback", FloatingLookback("call", 1, 252), GBM(100, 0.1, 0.3), 25.10437470, 1e-7),
    ("daily barrier", barrier("call", 100, 1, "up-and-out", 120, monitoring=252), DAILY, 1.27524635, 1e-7),
    ("daily corridor", DoubleBarrier("put", 100, 1, lower=80, upper=120, monitoring=252), DAILY, 1.72868009, 1e-7),
    ("rate equals dividend", FloatingLookback("put", 1), GBM(100, 0.05, 0.3, 0.05), 24.9946927177, 1e-8),
    ("low volatility", FloatingLookback("call", 1, extreme=40), GBM(100, 0.02, 0.01, 0.07), 54.0314350583, 1e-8),
    ("low volatility", barrier("call", 100, 1, "up-and-out", 105.2), GBM(100, 0.05, 0.001), 3.64046218387, 1e-8),
    ("tiny volatility", barrier("call", 99, 1, "up-and-out", 101, rebate=4), GBM(100, 0.03, 1e-7, 0.01), 3.9407413474, 1e-8),
    ("heavy tail", FloatingLookback("put", 10), GBM(100, 0.03, 0.9), 419.209672628, 1e-7),
    ("rare payoff", barrier("call", 15, 0.25, "up-and-in", 16), GBM(10, 0.05, 0.2), 3.71489312083e-06, 1e-14),
    ("already in", barrier("call", 100, 1, "down-and-in", 95), GBM(90, 0.05, 0.2), 5.09122207882, 1e-8),
    ("already out", barrier("call", 60, 0.5, "down-and-out", 50, rebate=2), GBM(40, 0.03, 0.25), 2, 0),
    ("strike below the corridor", DoubleBarrier("call", 70, 1, lower=80, upper=120), GBM(100, 0.05, 0.2), 10.2025536834, 1e-8),
    ("no volatility", Asian("call", 100, 0.5, 26), GBM(100, 0.05, 0), 1.27684923137, 1e-9),
    ("no time", FloatingLookback("call", 0, extreme=90), GBM(100, 0.05, 0.2), 10, 0),
    ("Table 3", FloatingLookback("put", 1), OU(0.04, 0.2, 0.05, 0.1, 0.05), 0.0727427637, 1e-7),
    ("Table 3 over three years", FloatingLookback("put", 3), OU(0.04, 0.2, 0.05, 0.1, 0.05), 0.1078579715, 1e-7),
    ("CIR", FloatingLookback("put", 1), sup.CIR(0.06, 0.5, 0.06, 0.05, 0.05), 0.008915746362, 1e-7),
    ("CEV", barrier("call", 100, 0.5, "down-and-out", 90), CEV(100, 0.1, 0.25, -0.5), 8.304211, 1e-4),
    ("CEV", DoubleBarrier("call", 95, 0.5, lower=90, upper=120), CEV(100, 0.1, 0.25, -3), 3.129456, 1e-4),
]

# Simulation declines these.
REFERENCE_ONLY = [
    ("Linetsky 2004, Table 3", Asian("call", 2, 2), GBM(2, 0.0125, 0.25), 0.1722687410, 1e-7),
    ("CEV that reaches zero", FloatingLookback("call", 0.5), CEV(100, 0.1, 0.25, -3), 18.292175, 3e-4),
    ("CEV that reaches zero", FixedLookback("call", 105, 0.5), CEV(100, 0.1, 0.25, -2), 10.982346, 3e-4),
]
# fmt: on
