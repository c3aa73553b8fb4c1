"""Motor controllers on a CAN bus."""
