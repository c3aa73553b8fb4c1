"""What the goalkeeper's skills are made of."""
