// The public functions of a model.

#include "model.h"

#include <string.h>

#include "../memory.h"

int visemes_model_create(const void *data, size_t size, VisemesModel **model) {
    char bad_table[NAME_SIZE];
    return read_model(data, size, model, bad_table);
}

void visemes_model_destroy(VisemesModel *model) { release(model); }

const char *visemes_model_id(const VisemesModel *model) { return model ? model->id.names[0] : NULL; }

int visemes_model_count(const VisemesModel *model, int list) {
    return model && list >= 0 && list < NAME_LISTS ? model->lists[list].count : 0;
}

const char *visemes_model_name(const VisemesModel *model, int list, int index) {
    return index >= 0 && index < visemes_model_count(model, list) ? model->lists[list].names[index] : NULL;
}

int visemes_model_find(const VisemesModel *model, int list, const char *name) {
    for (int index = 0; name && index < visemes_model_count(model, list); index++)
        if (!strcmp(model->lists[list].names[index], name)) return index;
    return -1;
}
