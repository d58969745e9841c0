"""The command line. Only this package prints, exits or starts processes. It is not public API."""
