"""A Caravan searcher in Python. It knows a run only by its messages, which docs/wire.md describes."""
