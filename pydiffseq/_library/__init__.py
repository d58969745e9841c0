"""What is behind the public names. Private."""
