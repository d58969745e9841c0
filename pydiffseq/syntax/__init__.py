"""Knowledge of languages: comments and strings, syntax colours, and hunk headings. Private."""
