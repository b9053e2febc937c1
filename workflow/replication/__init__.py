"""What belongs to the papers and not to the library, and the helpers that the scripts share."""
