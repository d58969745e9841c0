"""`pytest --pydiffseq`: a failed `==` as a diff that fits on a screen."""
