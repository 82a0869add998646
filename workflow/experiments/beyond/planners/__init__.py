"""The planners that the config names, beside BRRSD."""
