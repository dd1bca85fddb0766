"""What the code needs from outside itself: optional libraries, downloaded models and shipped assets."""
