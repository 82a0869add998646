"""Our two truthful mechanisms, phased RRSD and tiered RSD, and what truthfulness costs."""
