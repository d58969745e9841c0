"""`--browse`: a full-screen viewer that draws only what is on the screen. Private."""
