"""What the notebooks draw. Each figure is drawn at the size at which it is printed, with no text under 7 points."""

WIDTH = 6.3  # inches. With the margin that saving adds, it fills a page's 6.5.
