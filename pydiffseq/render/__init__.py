"""Output formats. Renderers are generators and do no I/O. Private."""
