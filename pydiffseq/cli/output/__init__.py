"""Where output goes: what the terminal can do, the pager, and progress."""
