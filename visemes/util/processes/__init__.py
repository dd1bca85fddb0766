"""Worker processes, and a process's threads and memory."""
