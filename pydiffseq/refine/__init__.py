"""From an alignment to a diff that a person can read. Private."""
