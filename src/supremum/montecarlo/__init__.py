"""Random numbers, the parallel driver and variance reduction. Nothing here knows of finance."""
