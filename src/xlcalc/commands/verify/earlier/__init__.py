"""Results of earlier releases, which cannot be built again and so are compared by what they show."""
