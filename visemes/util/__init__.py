"""What every part needs: errors, checks, limits, files and optional libraries."""
