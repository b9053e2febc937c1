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
    ("Linetsky 2004, Table 3", Asian("call", 2, 2), GBM(2, 0.0125, 0.25), 0.1722687410, 1e-7),
    ("CEV that reaches zero", FloatingLookback("call", 0.5), CEV(100, 0.1, 0.25, -3), 18.292175, 3e-4),
    ("CEV that reaches zero", FixedLookback("call", 105, 0.5), CEV(100, 0.1, 0.25, -2), 10.982346, 3e-4),
]
# fmt: on

STOCK, FX = GBM(100, 0.05, 0.3, 0.02), GBM(1.1, 0.04, 0.08, 0.02)
CURVES = {
    "rate": sup.Curve([0.4, 1], [0.01, 0.07]),
    "dividend": sup.Curve([0.3, 0.6], [0.06, 0]),
    "volatility": sup.Curve([0.2, 0.7, 2], [0.4, 0.25, 0.15]),
}


def paying(cash, spot=100, volatility=0.25):
    return GBM(spot, 0.03, volatility, cash_dividends=cash)


# Each of these was computed apart from this library: by quadrature of the killed density, a
# Gauss-Hermite product rule, or spectral elements. They hold to 2e-6.
# fmt: off
TERM_SHEETS = [
    ("touch on dates", sup.OneTouch(0.5, upper=1.15, payout=100, pay_at="hit", monitoring=26), FX, 41.6807120792),
    ("spot beyond, between dates", sup.OneTouch(0.5, upper=1.09, payout=100, pay_at="hit", monitoring=[0.1, 0.25, 0.4]), FX, 82.3249697528),
    ("negative rate", sup.OneTouch(2, lower=1, payout=100, pay_at="hit"), GBM(1.08, -0.0075, 0.06, -0.005), 40.1447073497),
    ("worth more than its payout", sup.OneTouch(5, lower=85, upper=120, payout=100, pay_at="hit"), GBM(100, -0.03, 0.15, -0.04), 102.6562502596),
    ("double rebate", DoubleBarrier("call", 100, 1, lower=80, upper=130, rebate=3), STOCK, 3.4150374252),
    ("double rebate, cash", DoubleBarrier("put", 105, 1, lower=80, upper=130, rebate=2, monitoring=12, pays="cash", payout=10), STOCK, 3.1850769245),
    ("double in, asset", DoubleBarrier("call", 100, 1, lower=85, upper=125, barrier_type="knock-in", rebate=4, pays="asset", window=(0.25, 0.5)), STOCK, 39.1220265274),
    ("rebate at the opening", barrier("call", 100, 1, "up-and-out", 120, rebate=3, window=(0.3, 0.7)), STOCK, 3.3127700441),
    ("dates cut to a window", barrier("put", 100, 1, "down-and-in", 85, monitoring=12, window=(0.3, 0.8)), STOCK, 8.1967711307),
    ("spot beyond, before the window", barrier("call", 100, 1, "down-and-out", 105, rebate=2, window=(0.25, 0.75)), STOCK, 6.8529822987),
    ("spot outside, no touch", sup.NoTouch(0.5, lower=1.11, upper=1.2, payout=100, window=(0.3, 0.4)), FX, 20.8470577098),
    ("lookback in a window", FixedLookback("put", 105, 1, window=(0.25, 0.75)), STOCK, 19.7383158758),
    ("spot past the record", FixedLookback("call", 100, 0.125, [1 / 24, 0.125], 100), GBM(110, 0.05, 0.3, 0.02), 14.0933787802),
    ("spot past the record", FloatingLookback("call", 0.3, [0.05, 0.175, 0.3], 100), GBM(92, 0.05, 0.3, 0.02), 6.9987470782),
    ("past fixings", Asian("call", 82, 1 / 3, 4, past_count=8, past_average=84), GBM(80, 0.04, 0.3, 0.04), 1.5837132891),
    ("past fixings decide", Asian("call", 82, 1 / 3, 4, past_count=8, past_average=130), GBM(80, 0.04, 0.3, 0.01), 31.0834060358),
    ("one fixing left", Asian("put", 100, 0.1, [0.08], past_count=11, past_average=100.2), STOCK, 0.1883133286),
    ("past time", Asian("call", 100, 0.6, average="geometric", past_time=0.4, past_average=104), STOCK, 3.9985942474),
    ("average strike", sup.AverageStrike("put", 0.5, [0.1, 0.2, 0.3], past_count=5, past_average=106), STOCK, 8.5942563021),
    ("average strike", sup.AverageStrike("call", 0.5, [0.1, 0.2, 0.3], average="geometric", past_count=5, past_average=94), STOCK, 9.9210741454),
    ("volatility falls", barrier("call", 100, 1, "up-and-out", 120), GBM(100, 0.05, sup.Curve([0.5, 1], [0.3, 0.1])), 1.0655672487),
    ("volatility rises", barrier("call", 100, 1, "up-and-out", 120), GBM(100, 0.05, sup.Curve([0.5, 1], [0.1, 0.3])), 0.8256220535),
    ("rate changes sign", sup.OneTouch(2, lower=85, payout=100, pay_at="hit"), GBM(100, sup.Curve([1, 2], [-0.01, 0.08]), 0.2), 58.3351137018),
    ("curves", barrier("put", 105, 1, "down-and-out", 80, rebate=2, monitoring=4), GBM(100, **CURVES), 3.5631420148),
    ("curves", FloatingLookback("put", 1), GBM(100, **CURVES), 19.3196460139),
    ("curves", Asian("call", 100, 1, 12), GBM(100, **CURVES), 7.7330456250),
    ("a drop can hit", barrier("put", 100, 1, "down-and-in", 80), paying({0.25: 4}), 9.1023169621),
    ("a date sees the drop", barrier("call", 95, 1, "up-and-out", 120, monitoring=4), paying({0.25: 4, 0.75: 4}), 2.3690588768),
    ("a dividend after maturity", sup.NoTouch(1, lower=75, upper=125, payout=100), paying({0.5: 5, 1.5: 30}), 35.1247369535),
    ("zero absorbs", sup.European("put", 5, 1), paying({0.5: 7}, 10, 0.6), 2.5970778900),
    ("the price before a drop counts", FixedLookback("call", 100, 1), paying({0.25: 8}), 17.3129084097),
    ("dividends in an average", Asian("call", 95, 1, 4), paying({0.25: 4, 0.6: 4}), 6.9867532590),
    ("everything", barrier("call", 95, 1, "down-and-out", 85, rebate=1, pays="cash", payout=10, window=(0.15, 0.8)), GBM(100, **CURVES, cash_dividends={0.1: 2, 0.5: 3, 0.9: 2}), 3.8964277301),
    ("OU", sup.OneTouch(1, upper=62, payout=100, pay_at="hit"), OU(50, 2, 55, 12, 0.05), 38.7351180105),
    ("CIR", sup.NoTouch(1, lower=0.04, upper=0.07, payout=100, window=(0.25, 0.75)), sup.CIR(0.05, 0.8, 0.06, 0.06, 0.04), 66.4525492501),
    ("CIR", sup.European("call", 0.06, 1, pays="cash", payout=100), sup.CIR(0.05, 0.8, 0.06, 0.06, 0.04), 29.6512065727),
    ("CEV", barrier("put", 105, 0.75, "up-and-out", 110, rebate=2, pays="asset", window=(0.25, None)), CEV(100, 0.05, 0.2, -0.5, 0.01), 35.8937061528),
]
# fmt: on

# Computed apart from this library, by quadrature on the Bessel density or by Laplace inversion.
TOUCHES, EXTREME = sup.CIR(0.04, 1.5, 0.04, 0.6, 0.03), sup.CIR(0.04, 0.5, 0.04, 1.0, 0.02)
# fmt: off
BOUNDARIES = [
    (FloatingLookback("call", 1), sup.CIR(0.04, 2, 0.04, 0.3), 0.0293582181),
    (barrier("put", 0.04, 10, "up-and-out", 0.08, rebate=0.01), sup.CIR(0.03, 0.2, 0.04, 0.1, 0.03), 0.0108433311),
    (FloatingLookback("put", 2), TOUCHES, 0.1275667),
    (FixedLookback("put", 0.03, 0.5), TOUCHES, 0.0244253571),
    (barrier("call", 0.04, 1, "down-and-out", 0.005, monitoring=12), TOUCHES, 0.0138000855),
    (Asian("put", 0.04, 1), TOUCHES, 0.0143820445),
    (Asian("call", 0.03, 1, 12, average="geometric"), TOUCHES, 0.0112795518),
    (sup.European("put", 0.04, 10), EXTREME, 0.0282733932),
    (barrier("call", 0.02, 1, "up-and-out", 0.25), EXTREME, 0.00222084801),
    (Asian("put", 0.03, 2, 24), EXTREME, 0.0182339257),
    (sup.European("put", 90, 2), CEV(100, 0.05, 0.3, -3), 10.5929264),
    (FloatingLookback("put", 2), CEV(100, 0.03, 0.4, -2, 0.01), 36.6870616),
    (FloatingLookback("call", 10), CEV(100, 0.05, 0.5, -0.5), 82.202668),
    (DoubleBarrier("put", 100, 3, lower=20, upper=180, barrier_type="knock-in"), CEV(100, 0.05, 0.4, -0.75), 11.6563033),
    (Asian("put", 100, 2, 24), CEV(100, 0.05, 0.4, -2), 10.6922983),
    (Asian("call", 110, 5), CEV(100, 0.05, 0.6, -0.5), 27.7069619),
    (FixedLookback("put", 87.11, 10), OU(100, 20, 90, 48, 0.037), 16.1600041),
    (DoubleBarrier("call", 100, 10, lower=70, upper=130), OU(100, 5, 100, 30, 0.03), 1.28499801),
]
# fmt: on
