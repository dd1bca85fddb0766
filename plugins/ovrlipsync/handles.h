// The numbers by which callers know their contexts, and the locks that let any thread use one.
//
// Unity's scripts reset and signal a context on the main thread while the audio thread is inside it.

#pragma once

#include "context.h"

// Hold this to add, replace or remove a context. Processing audio never takes it.
void lock_library(void);
void unlock_library(void);

// Returns 0 if there are too many contexts.
ovrLipSyncContext add_context(Context *context);
// The caller has locked the context, and destroys the old one.
void replace_context(ovrLipSyncContext handle, Context *context);
// Returns false if there was no such context.
bool remove_context(ovrLipSyncContext handle);
void remove_all_contexts(void);

// Returns NULL, and locks nothing, if there is no such context.
Context *lock_context(ovrLipSyncContext handle);
void unlock_context(ovrLipSyncContext handle);
