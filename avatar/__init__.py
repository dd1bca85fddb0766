"""The application around the `visemes` engine: characters, the server and its pages, video and the command line."""

__version__ = "0.1.0"
