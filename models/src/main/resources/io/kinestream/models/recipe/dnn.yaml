description: Six tanh layers on one raw window, a rival of light-ann
extends: light-ann
front_end:
  type: raw
  windows: 1
  min_samples: 25
scorer:
  type: dnn
  balance: repeat
  remounted_copies: 4
  remounting_degrees: 15
  max_examples: 6400
  epochs: 20
  patience: 20
