effort, user_services: The solver's budget, and the most services at which a user's mechanism is run.
