"""Files that users bring: study descriptions in TOML, and scores in CSV."""
