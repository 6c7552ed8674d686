"""YAML and tables in, frozen models out, each value with its file and line."""
