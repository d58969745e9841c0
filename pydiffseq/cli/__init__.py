"""The command: the only part that reads the environment, prints or exits. Private."""
