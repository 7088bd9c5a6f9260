"""The simulated stand as hydraulics: a source, two throttles, pipes and a valve."""
