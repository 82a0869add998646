ratio_with_extra_services: The ratio of one lie, once worthless services are added.
first_share, segment_length: The share of DRRSD's segments in which the liar is first, and their length.
