"""The studies behind the notebooks (`named`), and what only they measure, solve or run."""
