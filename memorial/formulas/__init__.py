"""The formula book, by subject. Each formula is written here and nowhere else."""
