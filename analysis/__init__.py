"""What a ship does in the water. Only `analysis.runs` knows Django."""
