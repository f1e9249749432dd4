"""The first stage: takes the user's data apart, and remembers how to put a null together like it."""
