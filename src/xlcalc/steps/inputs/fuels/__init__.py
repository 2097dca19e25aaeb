"""The Fuels sheet: its fuels, their rows by year, and what is checked of them."""
