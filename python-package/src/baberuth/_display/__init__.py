"""The last stage: shows results as text and plots. It knows them only as arrays."""
