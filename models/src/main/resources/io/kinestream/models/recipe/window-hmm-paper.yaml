description: The form of window-hmm in its paper, which sees only frame differences and so no posture
front_end:
  type: frames
  values: none
scorer:
  type: class-hmms
  idle: false
  remounted_copies: 0
decoder:
  type: sliding-window
transitions:
  type: agreed
