"""The Viterbi search that places a script's words on a recording."""
