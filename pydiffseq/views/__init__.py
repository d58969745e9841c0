"""What people read, and JSON. Views are generators and do no I/O. Private."""
