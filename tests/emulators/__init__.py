"""Stand-ins for devices, written from their protocols. They import nothing of emgcontrol."""
