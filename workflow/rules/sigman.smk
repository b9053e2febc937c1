"""Sigman's notes: paths of Brownian motion and GBM, and their uses."""


rule sigman:
    """Every table and figure below."""
    input: exhibits_of("sigman")


rule sigman_examples:
    """Paths, the Asian and up-and-out calls, and correlated stocks."""
    output: table("sigman/examples")
    script: "../papers/sigman/scripts/examples.py"


rule sigman_random_walk:
    """The random walk's convergence."""
    output: table("sigman/random_walk")
    script: "../papers/sigman/scripts/random_walk.py"


rule plot_sigman_random_walk:
    """That convergence."""
    input: table("sigman/random_walk")
    output: figure("sigman/random_walk")
    script: "../papers/sigman/scripts/plot_random_walk.py"
