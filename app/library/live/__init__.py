"""What an open editor is kept told of: the edits of others, who is there, and live values."""
