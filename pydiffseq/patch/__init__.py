"""The formats that programs read. Private."""
