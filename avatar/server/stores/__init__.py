"""What the server keeps on disk: characters, speakers' profiles and downloaded models."""
