"""Ways to turn a covariance into an impact matrix."""
