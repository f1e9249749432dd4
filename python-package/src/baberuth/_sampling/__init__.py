"""The second stage: makes a sampler from the options, and fetches its nulls."""
