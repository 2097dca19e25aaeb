"""What xlcalc needs of the computer that it runs on."""
