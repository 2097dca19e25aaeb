"""What each template holds, declared once for the writer, the reader and the docs."""
