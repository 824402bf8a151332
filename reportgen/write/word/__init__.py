"""The draft as a Word document."""
