"""What every layer shares: language, units, errors and TOML files."""
