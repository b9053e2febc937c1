"""The forward equation in continuous time, by spectral collocation on Legendre-Lobatto nodes."""
