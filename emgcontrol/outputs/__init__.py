"""Where actions go: keys, mouse and gamepad of the operating system, or a dry run."""
