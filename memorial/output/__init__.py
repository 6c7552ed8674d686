"""Turning a project into files on disk, without ever leaving them half written."""
