"""What is written over the picture: captions and titles."""
