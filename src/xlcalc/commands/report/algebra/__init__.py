"""From the workings to printed equations: which steps, under which symbols, and how they are set."""
