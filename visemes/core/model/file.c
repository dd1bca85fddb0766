// The only function that touches a file. A WebAssembly build leaves it out, and then needs no imports.

#include "../visemes.h"

#ifndef __wasm__
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#endif

// Several times the size of any model, so that a wrong file is refused without being read whole.
enum { MAX_FILE_BYTES = 16 << 20 };

static FILE *open_file(const char *path) {
#ifdef _WIN32
    // Windows reads a narrow path in the local code page, and games pass UTF-8.
    wchar_t wide[4096];
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, 4096)) return _wfopen(wide, L"rb");
#endif
    return fopen(path, "rb");
}

int visemes_model_load(const char *path, VisemesModel **model) {
    if (model) *model = NULL;
    if (!path || !model) return VISEMES_ERROR_ARGUMENT;
    FILE *file = open_file(path);
    if (!file) return VISEMES_ERROR_FILE;
    void *data = malloc(MAX_FILE_BYTES);
    size_t size = data ? fread(data, 1, MAX_FILE_BYTES, file) : 0;
    int error = !data          ? VISEMES_ERROR_MEMORY
                : ferror(file) ? VISEMES_ERROR_FILE
                               : visemes_model_create(data, size, model);
    fclose(file);
    free(data);
    return error;
}
#endif
