"""Which truthful mechanism earns most on typical markets, as services grow plentiful."""
