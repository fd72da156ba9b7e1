"""Many runs: their plan, the runner and the store."""
