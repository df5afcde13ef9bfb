"""What labs call their columns, in English, German, French, Italian and Spanish."""
