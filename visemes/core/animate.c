// The stages that follow the network, in order. Each has a fixed latency.

#include "voice.h"

static VisemesFrame *queued(VisemesVoice *voice, int64_t frame) { return voice->queue + frame % voice->queue_size; }

// The intensities that the face should go toward.
static const float *wanted_styles(VisemesVoice *voice, const Step *step, int frame, Prosody prosody) {
    if (voice->style_is_set) {
        skip_cues(&voice->cues, voice->model, step->network.features, frame);
        return voice->set_style;
    }
    const Posterior *row = current_row(&voice->window) + frame;
    float speech = track_cues(&voice->cues, voice->model, step->network.features, frame, row, prosody);
    estimate_styles(&voice->estimator, &voice->model->tables, &voice->cues.recent, speech);
    return voice->estimator.intensities;
}

static void animate_frame(VisemesVoice *voice, const Step *step, int frame, VisemesFrame *result) {
    const VisemesModel *model = voice->model;
    const Tables *tables = &model->tables;
    Decision *decision = &voice->decision;
    float curves[PADDED(CURVES)], emotion = voice->strengths.emotion;

    Prosody prosody = track_pitch(&voice->pitch, model, step->samples + frame * HOP);
    voice->voiced_frames = prosody.pitch > 0 ? voice->voiced_frames + (voice->voiced_frames < 100 * FPS) : 0;
    decide(decision, model, current_row(&voice->window) + frame);
    const float *styles = wanted_styles(voice, step, frame, prosody);
    ProsodicEvent event = detect_accents(&voice->accents, tables, prosody, decision->speech, decision->vowel);
    const float *gesture_intensities = voice->style_is_set ? styles : voice->estimator.gesture_intensities;
    Vigour vigour =
        event == ACCENT_BEGINS ? vigour_of(&voice->face, tables, gesture_intensities, emotion) : (Vigour){1, 1, 1};
    plan_movements(&voice->movements, &voice->accents, event, vigour, voice->strengths.blinks);
    float opening = pose_gestures(&voice->movements.timeline, model, &voice->strengths, &voice->accents, curves);
    float shout = detect_shout(&voice->shouts, model, step->network.features, frame, prosody, decision->vowel, event);
    opening *= 1 + voice->strengths.effort * tables->shout_opening * shout;
    move_mouth(&voice->mouth, model, &voice->window, frame, &(MouthCues){decision, opening, prosody.energy}, curves);

    result->time = (double)voice->next_frame / FPS;
    result->phone = (int32_t)tables->decision_labels[decision->phone];
    result->viseme = decision->viseme;
    result->pitch = prosody.pitch;
    result->energy = prosody.energy;
    memcpy(result->curves, curves, sizeof result->curves);
    // Offline, the frame holds the wanted styles until it leaves the queue, where `take_frame` shows them early.
    if (voice->style_lookahead)
        memcpy(result->styles, styles, sizeof result->styles);
    else
        show_styles(&voice->face, tables, styles, emotion, result);
}

void animate_step(VisemesVoice *voice, const Step *step) {
    advance_window(&voice->window);
    if (voice->external_phones)
        revise_from_external(&voice->window, voice->model, &voice->external, voice->next_frame);
    else
        revise_from_network(&voice->window, voice->model, &step->network, voice->voiced_frames);
    for (int frame = 0; frame < STEP_FRAMES; frame++, voice->next_frame++) {
        VisemesFrame dropped;
        animate_frame(voice, step, frame, voice->next_frame < 0 ? &dropped : queued(voice, voice->next_frame));
    }
}

void take_frame(VisemesVoice *voice, VisemesFrame *frame) {
    int64_t number = voice->frames_returned++, later = number + voice->style_lookahead;
    *frame = *queued(voice, number);
    if (!voice->style_lookahead) return;
    const float *wanted = queued(voice, later < voice->next_frame ? later : voice->next_frame - 1)->styles;
    if (number == 0) jump_to_styles(&voice->face, wanted, voice->strengths.emotion);
    show_styles(&voice->face, &voice->model->tables, wanted, voice->strengths.emotion, frame);
}
