"""Statistics of native speakers' phones, against which a learner's are measured."""
