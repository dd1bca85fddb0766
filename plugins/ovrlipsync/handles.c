#include "handles.h"

#ifdef _WIN32
#include <windows.h>
typedef SRWLOCK Lock;
#define UNLOCKED SRWLOCK_INIT
#define lock AcquireSRWLockExclusive
#define unlock ReleaseSRWLockExclusive
#else
#include <pthread.h>
typedef pthread_mutex_t Lock;
#define UNLOCKED PTHREAD_MUTEX_INITIALIZER
#define lock pthread_mutex_lock
#define unlock pthread_mutex_unlock
#endif

enum { MAX_CONTEXTS = 1024 };

// A handle's slot is its remainder. Handles keep rising, so a stale one does not reach the slot's next context.
typedef struct {
    Lock mutex;
    ovrLipSyncContext handle;
    Context *context;
} Slot;

static Slot slots[MAX_CONTEXTS] = {[0 ... MAX_CONTEXTS - 1] = {.mutex = UNLOCKED}};
static Lock library = UNLOCKED;
static ovrLipSyncContext last_handle;

static Slot *slot_of(ovrLipSyncContext handle) { return slots + handle % MAX_CONTEXTS; }

void lock_library(void) { lock(&library); }

void unlock_library(void) { unlock(&library); }

Context *lock_context(ovrLipSyncContext handle) {
    Slot *slot = slot_of(handle);
    lock(&slot->mutex);
    if (slot->context && slot->handle == handle) return slot->context;
    unlock(&slot->mutex);
    return NULL;
}

void unlock_context(ovrLipSyncContext handle) { unlock(&slot_of(handle)->mutex); }

ovrLipSyncContext add_context(Context *context) {
    for (int tries = 0; tries < MAX_CONTEXTS; tries++) {
        Slot *slot = slot_of(++last_handle);
        if (!last_handle || slot->context) continue;
        lock(&slot->mutex);
        slot->handle = last_handle;
        slot->context = context;
        unlock(&slot->mutex);
        return last_handle;
    }
    return 0;
}

void replace_context(ovrLipSyncContext handle, Context *context) { slot_of(handle)->context = context; }

bool remove_context(ovrLipSyncContext handle) {
    Context *context = lock_context(handle);
    if (!context) return false;
    replace_context(handle, NULL);
    unlock_context(handle);
    destroy_context(context);
    return true;
}

void remove_all_contexts(void) {
    for (Slot *slot = slots; slot < slots + MAX_CONTEXTS; slot++) remove_context(slot->handle);
}
