"""The calculation sheets: inputs, formulas, intermediate values, a plot and the verdict."""
