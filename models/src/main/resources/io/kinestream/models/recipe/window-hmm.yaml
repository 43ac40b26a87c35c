description: One fully connected HMM an activity on frames and their differences, compared over a sliding window (Beil and others)
# Stillness that no label describes has confidence 0, and so comes out as unknown.
unknown_below: 0.001
front_end:
  type: frames
  values: all
scorer:
  type: class-hmms
  observes: all
decoder:
  type: sliding-window
transitions:
  type: agreed
