"""The numbers that five papers print, and their audit."""
