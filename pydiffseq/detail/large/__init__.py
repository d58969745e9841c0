"""Cut huge blocks and hunks into pieces, so that the first rows can be drawn without delay."""
