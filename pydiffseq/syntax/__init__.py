"""What is known of languages: their comments and strings, lexers and headings. Private."""
