#include "visemes.h"

int visemes_abi_version(void) { return VISEMES_ABI_VERSION; }

const char *visemes_error_message(int error) {
    switch (error) {
        case VISEMES_ERROR_ARGUMENT:
            return "a pointer is NULL, a count is negative, or a voice appears twice; check the arguments";
        case VISEMES_ERROR_MEMORY:
            return "there is not enough memory; a model needs about 4 MB";
        case VISEMES_ERROR_FILE:
            return "the model file cannot be read; check its path and permissions";
        case VISEMES_ERROR_NOT_A_MODEL:
            return "this is not a model file; give the visemes.model that came with the library";
        case VISEMES_ERROR_MODEL_VERSION:
            return "the model file is for another version of the library; use the two from one release";
        case VISEMES_ERROR_MODEL_DAMAGED:
            return "the model file is damaged or cut short; copy it again, as a binary file";
        case VISEMES_ERROR_MODEL_TABLE:
            return "a table in the model file is missing, or has the wrong shape or range for this library; "
                   "use the two from one release";
        case VISEMES_ERROR_SAMPLE_RATE:
            return "the sample rate is out of range; give 1000 to 768000 Hz";
        case VISEMES_ERROR_DELAY:
            return "the delay is out of range; give 0 to 200 ms, or VISEMES_OFFLINE";
        case VISEMES_ERROR_LANGUAGE:
            return "the model has no hint for this language; give a code from VISEMES_LANGUAGE_NAMES, or NULL";
        case VISEMES_ERROR_GESTURES:
            return "a gesture strength is out of range; give 0 (off) to 2";
        case VISEMES_ERROR_STYLE:
            return "a style's intensity is out of range; give 0 to 3";
        case VISEMES_ERROR_PROFILE:
            return "the profile has too many styles, or a number out of range; make it again with `avatar calibrate`";
        case VISEMES_ERROR_PHONES:
            return "the phones are unknown or out of order, or the voice does not take any; "
                   "set external_phones, and give phones of the model in order of time";
        case VISEMES_ERROR_CAPACITY:
            return "more frames are due than there is room for; give a larger array, or push fewer samples";
        case VISEMES_ERROR_ENDED:
            return "this voice was flushed, which ends its stream; create a new one for more audio";
        case VISEMES_ERROR_ARTICULATION:
            return "the articulation is out of range; give 0 to 2, where 1 is the default";
        default:
            return error >= 0 ? "no error" : "unknown error";
    }
}
