"""The propagator: values carried backward from date to date by quadrature."""
