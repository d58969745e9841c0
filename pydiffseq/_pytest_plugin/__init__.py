"""The pytest plug-in: `pytest --pydiffseq` shows a failed `==` as a diff that fits on a screen."""
