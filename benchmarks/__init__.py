"""Speed, measured side by side with its baselines. Run it with `make benchmark`."""
