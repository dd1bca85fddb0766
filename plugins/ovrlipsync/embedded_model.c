// The model file, since a program that loads the stand-in ships no other file of ours.

#include <stddef.h>

#pragma clang diagnostic ignored "-Wc23-extensions"

const unsigned char EMBEDDED_MODEL[] = {
#embed "../../assets/recognizer/visemes.model"
};
const size_t EMBEDDED_MODEL_SIZE = sizeof EMBEDDED_MODEL;
