"""The views for a terminal. A renderer wraps rows to the screen, and the painter colours them."""
