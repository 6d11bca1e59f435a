"""Tables saved as text, however people and their spreadsheets have written them."""
