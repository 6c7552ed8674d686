"""The blocks as HTML: for `memorial.html`, with its explorer, and for the press."""
