"""Works out the shot, the camera and each character's pose for every frame, before anything is drawn."""
