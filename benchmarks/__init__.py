"""Speed and memory, as ratios between runs made side by side."""
