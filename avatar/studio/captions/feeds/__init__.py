"""The ways in which captions leave the studio for inserters and other programs."""
