"""The mechanisms, the record that describes each, and the registry that lists them.

Start with `definitions.py`, which has RRSD and quota RSD in plain Python. Each mechanism's module
holds its function and its record, and `kernels/` holds their compiled loops.
"""
