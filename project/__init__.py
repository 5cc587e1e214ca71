"""Settings, routes and commands: wiring only."""
