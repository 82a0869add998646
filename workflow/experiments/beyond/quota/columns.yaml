quotas: Whether quota RSD had its default quotas or random ones. The control has none.
