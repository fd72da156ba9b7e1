"""One run of the paper's protocol, which is `kt.run`, and its plot."""
