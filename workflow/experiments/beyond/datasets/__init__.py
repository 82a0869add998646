"""Every mechanism against the optimum on the user's own files."""
