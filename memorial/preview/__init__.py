"""A preview in the browser that follows the files of a project."""
