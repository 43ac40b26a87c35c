description: Histograms and sequential Bayes, with the activity as context for transitions (Martinez-Hernandez and others)
front_end:
  type: frames
  values: all
  magnitudes: true
scorer:
  type: histograms
decoder:
  type: sequential
  doubt: 0.2
transitions:
  type: context
