"""From a table that any tool wrote, as a file or a DataFrame, to scores that can be ranked."""
