"""Telling an honest PDF from an altered one, whichever release or machine made it."""
