"""Skills, roles and the selector that chooses between them."""
