"""The picture. All of it is drawn by this code, at the size of the window; there are no files."""
