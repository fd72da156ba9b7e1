"""What only earlier versions of the notebooks call. It is kept so that copies of them still run."""
