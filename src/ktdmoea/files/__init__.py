"""Files that users bring: their text, and study descriptions in TOML. Scores in CSV are read by `ranking`."""
