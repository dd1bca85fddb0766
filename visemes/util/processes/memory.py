"""Tunes the C allocator, for a process that is ours and runs Whisper."""

import ctypes
import platform

# From glibc's malloc.h.
_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8


def keep_freed_memory() -> None:
    """glibc returns each large array to the system when it is freed, and the next must fault its pages in again.

    In a virtual machine that takes as long as the arithmetic of Whisper's encoder. Call this before loading the model.
    """
    if platform.libc_ver()[0] == "glibc":
        for option, value in ((_ARENA_MAX, 1), (_MMAP_MAX, 0), (_TRIM_THRESHOLD, 1 << 30)):
            ctypes.CDLL(None).mallopt(option, value)
