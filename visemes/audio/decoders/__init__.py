"""The decoders of audio files: libsndfile, FFmpeg through avioflow, and PyAV."""
