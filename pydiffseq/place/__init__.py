"""Which of the minimal diffs: blocks go where a person would put them. Private."""
