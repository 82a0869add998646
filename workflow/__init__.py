"""The replication: experiments, the stages that run them, and how they are presented."""
