"""Reading a fault log or a list of work orders."""
