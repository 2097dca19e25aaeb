"""One module for each form in which readings are typed."""
