// Every table of floats in a model file: its name, its shape, and the range that the loader allows.
//
// model.h makes a field of each, and loader.c a check. visemes/engine/model/model_file.py gathers their contents.
// Flags and indices are floats too. In memory the last axis is padded with zeros to whole groups of lanes.

// Features
VECTOR(feature_window, WINDOW, 0, 1)
MATRIX(feature_filters, BANDS, BINS, 0, 1)
SCALAR(feature_floor, 1e-20f, 1)
SCALAR(feature_keep, 0, 0.9999f)

// The network, apart from its layers of 8-bit weights
VECTOR(network_centre, STEP_FEATURES, -100, 100)
MATRIX(network_languages, LANGUAGE_AXIS, WIDTH, -100, 100)
MATRIX(network_norm_gains, DEPTH + 1, WIDTH, -100, 100)
MATRIX(network_norm_biases, DEPTH + 1, WIDTH, -100, 100)

// The choice of a frame's phone and viseme
VECTOR(decision_neighbours, 2 * DECISION_REACH + 1, 0, 1)
MATRIX(decision_votes, VISEMES, PHONE_AXIS, 0, 100)
MATRIX(decision_carriers, VISEMES, PHONE_AXIS, 0, 1)
VECTOR(decision_labels, PHONE_AXIS, 0, MAX_PHONES - 1)
MATRIX(decision_kinds, 3, PHONE_AXIS, 0, 1)
SCALAR(decision_viseme_hysteresis, 1, 100)
SCALAR(decision_phone_hysteresis, 1, 100)

// From so many voiced frames in a row to twice as many, the odds of silence fall to this share of the network's.
SCALAR(held_note_frames, 1, 1000)
SCALAR(held_note_silence, 0.01f, 1)

// Pitch and energy
VECTOR(pitch_band_taps, BAND_TAPS, -1, 1)
MATRIX(pitch_energy_windows, LOOKAHEADS, ENERGY_WINDOW, 0, 1)
MATRIX(pitch_windows, LOOKAHEADS, SEGMENT, 0, 1)
VECTOR(pitch_centre_window, SEGMENT, 0, 1)
VECTOR(pitch_gains, PITCH_BINS, 0, 1)
MATRIX(pitch_cosines, PITCH_BINS, CANDIDATES, -1, 1)
MATRIX(pitch_tapers, LOOKAHEADS, CANDIDATES, 0.01f, 2)
MATRIX(pitch_combs, PITCH_BINS, CANDIDATES, -10, 10)
SCALAR(pitch_correlation_weight, 0, 10)
VECTOR(pitch_periods, CANDIDATES, 1, SEGMENT)
MATRIX(pitch_leap_costs, CANDIDATES, CANDIDATES, 0, 10)

// Syllables
VECTOR(syllable_roles, PHONE_AXIS, ONSET, PAUSE)
MATRIX(syllable_clusters, PHONE_AXIS, PHONE_AXIS, 0, 1)

// Coarticulation. Pulls are targets times their dominance, at a phone's start and at its end. Influences are the
// dominance, its decay a frame before the peak, and its decay after it.
CUBE(articulation_pulls, PHONE_AXIS, 2, CHANNELS, -100, 100)
CUBE(articulation_influences, PHONE_AXIS, 3, DOMINANCES, 0, 100)
VECTOR(articulation_peaks, ROLES, 0, 1)
SCALAR(articulation_unheld_length, 1, 100)
SCALAR(articulation_full_length, 1, 100)
MATRIX(articulation_keeps, 2, CHANNELS, 0, 1)
SCALAR(articulation_lead, 0, MAX_LEAD)

// Closures
MATRIX(closure_members, CLOSURES, PHONE_AXIS, 0, 1)
VECTOR(closure_doubtful, CLOSURES, 0, 1)
VECTOR(closure_sure, CLOSURES, 0, 1)
VECTOR(closure_easing, EASING, 0, 1)
SCALAR(closure_benefit_of_doubt, 0, 10)
SCALAR(closure_release, 0, 1)
SCALAR(closure_keep, 0, 1)
SCALAR(closure_overdrive, 1, 10)

// Breaths. Each pair runs from a doubtful or inaudible breath to a sure or audible one.
VECTOR(breath_probabilities, 2, 0, 1)
VECTOR(breath_levels, 2, -100, 0)
VECTOR(breath_jaws, 2, 0, 1)
SCALAR(breath_keep, 0, 1)

// The free mouth, then the mouth under each closure: a row for each channel, and a last row that is always added.
CUBE(mouth_shapes, CLOSURES + 1, CHANNELS + 1, CURVES, -10, 10)
VECTOR(curve_minimums, CURVES, -1, 0)

// Effort and loudness. Rates are the share of the way to its target that a value goes in one frame.
VECTOR(effort_weights, 2, 0, 10)
SCALAR(effort_drive_rate, 0, 1)
SCALAR(effort_relaxing_rate, 0, 1)
SCALAR(effort_rate, 0, 1)
SCALAR(loudness_rate, 0, 1)
SCALAR(loudness_reach, 1, 100)
VECTOR(jaw_opening, 2, 0, 10)

// Shouts. Their strength is linear in the log bands and the pitch in semitones.
VECTOR(shout_band_weights, BANDS, -10, 10)
SCALAR(shout_pitch_weight, 0, 10)
SCALAR(shout_bias, -100, 100)
SCALAR(shout_memory_frames, 1, 1e4f)
SCALAR(shout_opening, 0, 2)

// Gestures
MATRIX(gesture_rig, CONTROLS, CURVES, -100, 100)

// The recognition of styles
MATRIX(style_classes, SOUND_CLASSES, PHONE_AXIS, 0, 1)
MATRIX(style_cosines, CEPSTRA, BANDS, -1, 1)
VECTOR(style_neutral, CUES, -1e4f, 1e4f)
CUBE(style_weights, 2, GENERAL_STYLES, CUES, -1e4f, 1e4f)
SCALAR(style_quietest, -100, 0)
SCALAR(style_keep, 0, 1)
SCALAR(style_held_frames, 0, 1e4f)
SCALAR(style_fading, 0, 1)
SCALAR(style_unsure_frames, 1, 1e4f)
SCALAR(style_stranger_frames, 1, 1e6f)
SCALAR(style_remembered_frames, 0, 1e6f)
SCALAR(style_least_learning, 0, 1)
SCALAR(style_rivalry, 0, 10)
SCALAR(style_threshold, 0, 0.9f)
VECTOR(style_calm_limits, GENERAL_STYLES, 0, 1)
SCALAR(style_doubtful_share, 0, 1)
SCALAR(style_doubt_width, 0.01f, 1)
VECTOR(style_arousal, GENERAL_STYLES, 0, 1)
SCALAR(style_smile_limit, 0, 10)
SCALAR(style_arousal_keep, 0, 1)

// Expressions. Each has a mild and a strong pose.
CUBE(expression_poses, EXPRESSIONS, 2, CURVES, -10, 10)
MATRIX(expression_log_vigours, EXPRESSIONS, 3, -3, 3)
VECTOR(expression_yields_to, YIELDS, 0, CURVES - 1)
MATRIX(expression_yields, YIELDS, CURVES, 0, 1)
SCALAR(expression_keep, 0, 1)
SCALAR(expression_strong_from, 0, MAX_INTENSITY)
SCALAR(expression_most_shown, 0.1f, 10)
