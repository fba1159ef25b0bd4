"""What every layer uses: numbers, enclosures, files, progress and wording."""
