"""The third stage: runs tests and traces on a sampler's nulls."""
