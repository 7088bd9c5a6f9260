"""Speed, endurance and accuracy, measured: `python -m benchmarks`."""
