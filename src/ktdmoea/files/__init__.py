"""Files that users bring (text, and studies in TOML), and how output is written. `ranking` reads scores in CSV."""
