"""The last stage: shows results as text and plots."""
