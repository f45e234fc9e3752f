"""How a server is started and sized. This runs before the app is loaded, so it imports little."""
