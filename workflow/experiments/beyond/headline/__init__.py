"""The worst known distortion against the longest delay, over the whole run."""
