"""The tests. Their folders and files are named after the packages and modules of `ktdmoea`."""
