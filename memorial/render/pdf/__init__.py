"""The HTML laid out by WeasyPrint, and bound as PDF/A with its sources."""
