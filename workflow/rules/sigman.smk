"""Sigman's notes: paths of Brownian motion and GBM, and their uses."""


rule sigman_examples:
    """Paths, the Asian and up-and-out calls, and correlated stocks."""
    input:
        LIBRARY,
        helpers("statistics", "sigman"),
    output: table("sigman/examples")
    params: config["sigman_examples"]
    log: log("sigman_examples")
    benchmark: clock("sigman_examples")
    conda: ENVIRONMENT
    script: "../scripts/sigman/examples.py"


rule sigman_random_walk:
    """The random walk's convergence."""
    input:
        STAMP,
        helpers("job", "statistics"),
    output: table("sigman/random_walk")
    params: config["sigman_random_walk"]
    log: log("sigman_random_walk")
    benchmark: clock("sigman_random_walk")
    conda: ENVIRONMENT
    script: "../scripts/sigman/random_walk.py"


rule plot_sigman_random_walk:
    """That convergence."""
    input:
        STYLE,
        table("sigman/random_walk"),
    output: figure("sigman/random_walk")
    log: log("plot_sigman_random_walk")
    benchmark: clock("plot_sigman_random_walk")
    conda: ENVIRONMENT
    script: "../scripts/sigman/plot_random_walk.py"
