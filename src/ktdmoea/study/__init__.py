"""One run, the plan of many, the runner and the store."""
